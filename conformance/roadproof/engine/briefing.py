"""What a simulator's console is told of its standard."""

from roadproof.standard import Standard
from roadsim.runtime.console.briefing import Briefing


def briefing_of(standard: Standard) -> Briefing:
    return Briefing(standard.name, standard.title, {key.name: key.help for key in standard.keys})
