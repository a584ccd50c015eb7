"""A run on the general sample ward that goes on until it is stopped, seen through its row."""

from tests.processes.installation import eventually

LOAD = """
from scheduling.sample import hospital, wards
hospital.load(password="not used", samples=[wards.GENERAL])
"""
GENERATE = """
from scheduling.services.rosters import runs
print(runs.generate(period=Period.objects.last(), by=None, time_limit=600).pk)
"""


class LongRun:
    def __init__(self, site, pk=None):
        self.site, self.pk = site, pk or int(site.python(GENERATE))

    def __getitem__(self, column):
        return self.site.sql(f"SELECT {column} FROM scheduling_run WHERE id = {self.pk}")[0]

    def set(self, change):
        self.site.sql(f"UPDATE scheduling_run SET {change} WHERE id = {self.pk}")

    def until(self, condition):
        eventually(lambda: self[condition], condition)

    def fall_silent(self):
        """Saves the half minute for which the sweep would give it the benefit of the doubt."""
        self.set("heartbeat = '2020-01-01 00:00:00'")

    def ends_in_one_draft(self):
        self.until("best IS NOT NULL")
        self.set("stop_requested = true")
        self.until("state = 'finished'")
        made = f"SELECT count(*) FROM scheduling_roster WHERE id >= {self['draft_id']}"
        return self.site.sql(made) == (1,)
