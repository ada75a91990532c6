"""What a simulator's console is told of its standard."""

from collections.abc import Mapping
from typing import Any

from roadproof.standard import Standard
from roadsim.runtime.console.briefing import Briefing, Judge


def briefing_of(standard: Standard) -> Briefing:
    def judge(target: Mapping[str, Any]) -> Judge:
        # Imported late: the rules take longer to load than a simulator does to start.
        from roadproof.recording.overhearing import Overhearer

        return Overhearer(standard, target)

    key_help = {key.name: key.help for key in standard.keys}
    return Briefing(standard.name, standard.title, key_help, judge if standard.traffic else None)
