"""What `--set` can change in the controller."""

from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadwire.vlog.timeline import DEFAULT_TIMEZONE

QUICK_PLAN = {"time_scale": 0.1, "reference_seconds": 2}


@dataclass(frozen=True)
class VlogSettings(BaseSettings):
    itf: str = setting("", "The ITF file of the junction. By default an invented one with four arms.")
    count: int = setting(1, "How many controllers run, each on its own port.", least=1, most=5000)
    replay: str = setting("", "A V-Log to stream to each connection, instead of a signal plan.")
    speed: float = setting(1.0, "How many times as fast a log is replayed.", least=0.01, most=1000)
    timezone: str = setting(DEFAULT_TIMEZONE, "In which it writes its times.")
    control_port: int = setting(0, "The port of the control API. 0 picks one.", most=65535)
    heartbeat_seconds: float = setting(1.0, "The longest time between two check messages.", least=0.1, most=300)
    reference_seconds: float = setting(300.0, "The time between two time references.", least=1, most=400)
    time_scale: float = setting(1.0, "Scales the plan's times and its traffic.", least=0.1, most=10)
