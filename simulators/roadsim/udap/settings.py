"""The broker's timers and limits. The defaults are the standard's example values."""

from dataclasses import dataclass

from roadsim.runtime.settings import Settings, setting
from roadwire.vlog.timeline import DEFAULT_TIMEZONE


@dataclass(frozen=True)
class UdapSettings(Settings):
    listener_seconds: float = setting(5.0, "How long a new session waits for its connection.", least=0.05)
    keep_alive_seconds: float = setting(5.0, "keepAliveTimeout.", least=0.05)
    timestamps_seconds: float = setting(15.0, "The time between timestamps requests.", least=0.05)
    clock_limit_seconds: float = setting(3.0, "clockDiffLimit.", least=0.001)
    clock_window_seconds: float = setting(60.0, "clockDiffLimitDuration.", least=0.05)
    rate_limit: int = setting(15, "payloadRateLimit, for each identifier of a session.", least=1)
    rate_window_seconds: float = setting(5.0, "payloadRateLimitDuration.", least=0.05)
    throughput_limit: int = setting(15, "payloadThroughputLimit in KB/s, for each identifier of a session.", least=1)
    throughput_window_seconds: float = setting(5.0, "payloadThroughputLimitDuration.", least=0.05)
    kilobyte: int = setting(1024, "The bytes in a KB.", least=1000, most=1024)
    buffer_bytes: int = setting(4 * 2**20, "A reader that falls this far behind is cut off.", least=2**17)
    max_identifiers: int = setting(10_000, "The most identifiers in one session.", least=1)
    max_logs: int = setting(10_000, "How many logs of ended sessions are kept.")
    in_use_status: int = setting(400, "The status that refuses an identifier in use.", least=400, most=499)
    stream_port: int = setting(0, "The port of the plain listener. 0 picks one.", most=65535)
    tls_port: int = setting(0, "The port of the TLS listener. 0 picks one.", most=65535)
    connect_seconds: float = setting(10.0, "How long a V-Log session tries to reach its device.", least=0.05)
    auto_connect_seconds: float = setting(2.0, "How often autoConnect and itfSynchronization look.", least=0.05)
    topology_folder: str = setting("", "Stands in for the topology exchange: it holds IDENTIFIER.xml files.")
    timezone: str = setting(DEFAULT_TIMEZONE, "Of V-Log's times. The standard names none.")
    map_type: int = setting(0, "The payload type of a MAP. The standard names none.", most=0xEF)
    spat_type: int = setting(1, "The payload type of a SPAT. The standard names none.", most=0xEF)
    tlcs: int = setting(24, "How many sample TLCs are registered.", least=3, most=9999)


SHORT_TIMERS = {
    "listener_seconds": 2,
    "connect_seconds": 1,
    "auto_connect_seconds": 0.25,
    "keep_alive_seconds": 1,
    "timestamps_seconds": 1.8,
    "clock_limit_seconds": 1,
    "clock_window_seconds": 3.6,
    # The same budget for a window as the examples give.
    "rate_limit": 75,
    "rate_window_seconds": 1,
    "throughput_limit": 75,
    "throughput_window_seconds": 1,
}
