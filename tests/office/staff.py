"""An office served from a thread of the test, and staff who use its pages over real HTTP."""

import html
import re
import threading
from html.parser import HTMLParser
from queue import SimpleQueue

import requests

from fieldapp.office.access import accounts, laptops
from fieldapp.office.database import Office
from fieldapp.office.jobs.background import Background
from fieldapp.office.jobs.runner import JobRunner
from fieldapp.office.serving import Listening, Server
from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station

PASSWORD = "made up for tests"


class JobsInAThread(Background):
    """The same jobs, where they see the `clock` fixture move. `RunningOffice` has the process."""

    def __init__(self, office):
        super().__init__(office)
        self._news = SimpleQueue()

    def _tell(self, station):
        self._news.put(station)

    def _run_jobs(self):
        JobRunner(self._office).run(self._news)


class ServedOffice:
    """In this process, so that it follows the `clock` fixture."""

    def __init__(self, folder):
        self.home = Home(folder)
        self.office = Office(self.home, create=True)
        self.port = 0

    def start(self, **where):
        self._server = Server(
            self.office, Listening(port=self.port, **where), JobsInAThread(self.office)
        )
        self.url = self._server.url
        self.port = int(self.url.rpartition(":")[2])
        self._thread = threading.Thread(target=self._server.run, daemon=True)
        self._thread.start()

    def stop(self):
        self._server.stop()
        self._thread.join()

    def add_station(self, plan="deshka", **settings):
        """Open, for the test to write to and close."""
        settings = read_plan(plan) | settings
        return start_station(self.home.station_file(settings["id"]), settings, "OF")

    def pair(self, home, station="deshka"):
        return office_link.pair(home, str(laptops.add_station(self.office, station, self.url)))

    def staff(self, name, role):
        accounts.add_account(self.office, name, role, PASSWORD)
        visitor = Visitor(self.url)
        visitor.sign_in(name)
        return visitor


class Page(HTMLParser):
    """`words` is what a reader sees; `forms` has the fields that a browser would send."""

    def __init__(self, response):
        super().__init__()
        self.response, self.status, self.url = response, response.status_code, response.url
        self.forms, self.links, self.at_fault = [], [], []
        self._words, self._area, self._list, self._unseen = [], None, None, False
        if "html" in response.headers.get("Content-Type", ""):
            self.html = response.text
            self.feed(self.html)
        self.words = " ".join(" ".join(self._words).split())

    def form(self, name):
        """By its name, or by the end of its action."""
        named = [form for form in self.forms if form.get("form") == name]
        return (named or [form for form in self.forms if form["action"].endswith(name)])[0]

    def section(self, name):
        """The words of the `section` with this class."""
        inside = re.search(rf'<section class="[^"]*\b{name}\b.*?</section>', self.html, re.DOTALL)
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", inside[0])).split())

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self._unseen = tag in ("style", "title")
        if "aria-invalid" in given:
            self.at_fault.append(given["name"])
        if tag == "a":
            self.links.append(given["href"])
        elif tag == "form":
            self.forms.append({"action": given["action"]})
        elif tag == "input" and "name" in given and given.get("type") != "file":
            if given.get("type") not in ("radio", "checkbox") or "checked" in given:
                self.forms[-1][given["name"]] = given.get("value", "")
        elif tag == "textarea":
            self._area = given["name"]
            self.forms[-1][self._area] = ""
        elif tag == "select":
            self._list = given["name"]
        elif tag == "option" and ("selected" in given or self._list not in self.forms[-1]):
            self.forms[-1][self._list] = given["value"]

    def handle_endtag(self, tag):
        self._area, self._unseen = None, False

    def handle_data(self, data):
        if self._area:
            self.forms[-1][self._area] += data
        elif not self._unseen:
            self._words.append(data)


class Visitor:
    def __init__(self, url):
        self.url, self.http = url, requests.Session()
        self.http.trust_env = False
        self.progress_seen = []

    def get(self, path, **options):
        return Page(self.http.get(self.url + path, timeout=120, **options))

    def send(self, form, files=None, **typed):
        """Send one of a page's forms with these fields changed."""
        fields = form | typed
        address = self.url + fields.pop("action")
        page = Page(self.http.post(address, fields, files=files, timeout=120))
        while "<progress" in page.response.text:  # It loads itself again.
            self.progress_seen.append(page.words)
            page = Page(self.http.get(page.url, timeout=120))
        return page

    def submit(self, path, form, /, files=None, **typed):
        return self.send(self.get(path).form(form), files, **typed)

    def sign_in(self, name, password=PASSWORD):
        return self.submit("/sign-in", "sign-in", name=name, password=password)
