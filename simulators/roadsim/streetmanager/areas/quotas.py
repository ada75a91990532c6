"""How many sample inspections a promoter's past works allow in a quarter."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.stops import Stops
from roadsim.streetmanager.calls import Call, invalid
from roadsim.streetmanager.periods import APRIL, financial_year, midnight
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.workdays import day_of

STATED_UNITS = Table("stated_units", "pairing_and_year")
"""What an authority says of a year for which no works were counted."""
YEARS, QUARTERS_IN_YEAR = 3, 4


@dataclass(frozen=True)
class QuotaSettings(BaseSettings):
    quota_rounds_up: bool = setting(True, "Open: a quota that is not whole is rounded up, and not down.")


class Quotas(Area):
    tables = (STATED_UNITS,)
    settings_type = QuotaSettings

    @serves("calculateQuota")
    def calculate(self, call: Call) -> Record:
        return {"quota": self.quota(call.query["inspection_units"], call.query["inspection_rate"])}

    def quota(self, units: Sequence[int], rate: int) -> int:
        exact = Fraction(sum(units) * rate, len(units) * 100 * QUARTERS_IN_YEAR)
        return math.ceil(exact) if self.settings.quota_rounds_up else math.floor(exact)

    @serves("getAnnualUnits")
    def get_annual_units(self, call: Call) -> Record:
        given = call.query.get("financial_year_start_date")
        years = _years_to(financial_year(day_of(given))) if given else _completed_years(call)
        return {"annual_inspection_units": [self._year(call, call.query["promoter_org_ref"], each) for each in years]}

    def units_for_target(self, call: Call, promoter: str) -> list[int]:
        """Those of three known years. Short of that, the body's baseline or at least two years."""
        for stated in call.body.get("annual_inspection_units", ()):
            if (year := financial_year(day_of(stated["financial_year_start_date"]))) not in _completed_years(call):
                raise invalid("annual_inspection_units", f"{year} is not one of the last {YEARS} financial years.")
            if "annual_inspection_units" in stated and not stated["is_auto_calculated"]:
                self.store.put(STATED_UNITS, stated | {STATED_UNITS.key: f"{call.organisation}/{promoter}/{year}"})
        years = [self._year(call, promoter, each)["annual_inspection_units"] for each in _completed_years(call)]
        known = [each for each in years if each is not None]
        if len(known) < YEARS and "inspection_units_baseline" in call.body:
            return [call.body["inspection_units_baseline"]]
        if len(known) < YEARS - 1:
            raise invalid("inspection_units_baseline", "is needed unless annual_inspection_units gives two years.")
        return known

    def _year(self, call: Call, promoter: str, year: int) -> Record:
        counted = self[Stops].annual_units(call.organisation, promoter, year)
        stated = self.store.get(STATED_UNITS, f"{call.organisation}/{promoter}/{year}") or {}
        return {
            "financial_year_start_date": midnight(date(year, APRIL, 1)),
            "annual_inspection_units": counted or stated.get("annual_inspection_units"),
            "is_auto_calculated": counted is not None,
        }


def _years_to(last: int) -> range:
    return range(last - YEARS + 1, last + 1)


def _completed_years(call: Call) -> range:
    return _years_to(financial_year(day_of(call.now)) - 1)
