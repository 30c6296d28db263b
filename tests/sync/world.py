"""Laptops, a proxy and a real office, for telling the story of a sync."""

import itertools
import shutil

from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from tests.processes import Command
from tests.stories import ids
from tests.sync.proxy import Proxy

_numbers = itertools.count(1)


class Laptop:
    def __init__(self, world, folder):
        self.world, self.home, self.command = world, Home(folder), Command(folder)
        self.pauses = []

    def open(self, by=None):
        return self.world.closing.enter_context(self.home.open(by=by))

    def pair(self):
        self.world.office.pair(self.home, self.world.id, self.world.proxy.url)
        return self

    def sync(self):
        return office_link.sync_now(self.home, sleep=self.pauses.append)

    def copy(self, name):
        return Laptop(self.world, shutil.copytree(self.home.folder, self.world.folder / name))


class World:
    """A station of its own at a real office, a proxy, and a laptop that is paired and in sync."""

    def __init__(self, office, folder, closing):
        self.office, self.folder, self.closing = office, folder, closing
        self.id = f"weir{next(_numbers)}"
        self.proxy = closing.enter_context(Proxy(office.port))
        self.laptop = Laptop(self, folder / "camp")
        plan = read_plan("deshka") | {"id": self.id}
        self.camp = closing.enter_context(start_station(self.laptop.home.camp_file, plan, "AB"))
        self.laptop.pair().sync()
        self.proxy.forget()

    def new_laptop(self, name):
        return Laptop(self, self.folder / name)

    def at_office(self):
        return self.office.open(self.id)

    def agree(self, *others):
        """Both ends hold the same entries, each once, and nothing is left waiting."""
        with self.at_office() as theirs:
            held = ids(theirs.log)
        assert len(held) == len(set(held))
        for station in others or (self.camp,):
            assert ids(station.log) == held
            assert station.unsent() == 0
