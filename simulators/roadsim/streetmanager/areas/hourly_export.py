"""Open data: a CSV for each hour, of every organisation's activities that changed in it."""

from datetime import UTC, datetime, timedelta

from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.exports import Exports, attachment, columns_of
from roadsim.streetmanager.calls import Call, invalid
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.workdays import LONDON
from roadwire.times import format_time

HOURLY_ROWS = Table("hourly_rows", "name_in_store", "hour", indexes=("hour",))
HOUR, KEPT_FOR = timedelta(hours=1), timedelta(weeks=2)


def _on_the_hour(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(minute=0, second=0, microsecond=0)


class HourlyExport(Area):
    tables = (HOURLY_ROWS,)

    def note(self, call: Call, reference: str, row: Record) -> None:
        """A file has each activity as it stood at the end of that hour, whatever happened later."""
        hour = format_time(_on_the_hour(call.now))
        self.store.put(HOURLY_ROWS, row | {HOURLY_ROWS.key: f"{hour}/{reference}", "hour": hour})

    @serves("getHourlyExport")
    def download(self, call: Call) -> Reply:
        asked = datetime.fromisoformat(call.query.get("csvExportDate", call.stamp))
        if asked < call.now - KEPT_FOR or (end := _on_the_hour(asked)) > call.now:
            raise invalid("csvExportDate", "must be within the last two weeks.")
        name = f"Activity_data_export_{end.astimezone(LONDON):%Y-%m-%d_%H-%M}.csv"
        return attachment(name, self[Exports].table(columns_of("ActivityRow"), self.changed_in(end - HOUR)))

    def changed_in(self, hour: datetime) -> list[Record]:
        return self.store.find(HOURLY_ROWS, "hour = ?", [format_time(hour)])
