import re

import pytest
import requests
from fastapi import APIRouter

from fieldapp.office.access import accounts, api_tokens, laptops
from fieldapp.office.access.certificate import certificate_file
from fieldapp.office.app import create_app
from fieldapp.office.jobs.background import Background
from fieldapp.station.entering.notes import send_note
from sync import wire
from tests.office.staff import PASSWORD, Page, Visitor
from tests.stories import closed_day, ids, june, sample

OPEN_TO_ALL = {("GET", "/sign-in"), ("POST", "/sign-in"), ("GET", "/static/{name}")}
OWN_ACCOUNT = {("POST", "/sign-out"), ("POST", "/account")}
STATION_DATA = re.compile("Deshka River|4,?321|Chinook|Bears about")


def routes_of(router, prefix=""):
    for route in router.routes:
        if isinstance(included := getattr(route, "original_router", None), APIRouter):
            yield from routes_of(included, prefix + route.include_context.prefix)
        else:  # A mount or a socket has no methods, and fails here until it is walked too.
            yield from ((method, prefix + route.path) for method in route.methods)


@pytest.fixture
def routes(served, deshka):
    """Every method and route of the application, with an address that has data behind it."""
    closed_day(deshka, june(20), 4321)
    fish = sample(deshka, june(20))
    send_note(deshka, "Bears about")
    parts = {"station_id": "deshka", "day": june(20), "entry": fish.id, "kind": "count"}
    parts |= {"file": "counts.csv", "change": "rate", "name": "office.css"}
    found = {
        (method, path): re.sub(r"{(\w+).*?}", lambda part: str(parts.get(part[1], "x")), path)
        for method, path in routes_of(create_app(served.office, Background(served.office)))
    }
    tabs = ("import", "forecast", "composition", "hard-date", "ages")
    assert {("GET", f"/stations/{{station_id}}/{tab}") for tab in tabs} < set(found)
    return found


def ask(visitor, method, address, **options):
    return visitor.http.request(method, visitor.url + address, allow_redirects=False, **options)


def assert_shut(visitor, routes, **options):
    for (method, path), address in routes.items():
        reply = ask(visitor, method, address, **options)
        assert not STATION_DATA.search(reply.text), path
        if (method, path) in OPEN_TO_ALL:
            continue
        if path.startswith(("/api/", "/sync/")):
            assert reply.status_code in (400, 401), path
        else:
            assert reply.status_code == 303, path
            assert reply.headers["Location"].startswith("/sign-in"), path


def test_no_route_gives_station_data_without_credentials(served, routes, editor):
    assert_shut(Visitor(served.url), routes)
    # The same addresses do give it to someone who is signed in.
    assert STATION_DATA.search(ask(editor, "GET", routes["GET", "/"]).text)
    for (method, path), address in routes.items():
        if path.endswith("/import/progress"):  # With no import under way, it leads to the form.
            assert ask(editor, method, address).headers["Location"] == "/stations/deshka/import"
        elif method == "GET" and path.startswith("/stations/{"):
            assert ask(editor, method, address).status_code in (200, 400, 404), path


def test_laptops_token_opens_no_page_and_no_api(served, routes, home):
    token, stranger = served.pair(home).token, Visitor(served.url)
    assert laptops.by_token(served.office, token)
    cookies = {f"fieldapp-{served.office.id}": token}
    assert_shut(stranger, routes, headers={"Authorization": f"Bearer {token}"}, cookies=cookies)


def test_api_token_opens_no_page_and_cannot_sync(served, routes):
    headers = {"Authorization": f"Bearer {api_tokens.add_token(served.office, 'script')}"}
    pages = {route: address for route, address in routes.items() if "/api/" not in address}
    assert_shut(Visitor(served.url), pages, headers=headers)
    assert {method for method, path in routes if path.startswith("/api/")} == {"GET"}


def test_viewer_can_send_no_form_that_changes_anything(routes, viewer, deshka):
    before, csrf = ids(deshka.log), viewer.get("/").form("/sign-out")["csrf"]
    for (method, path), address in routes.items():
        if method == "GET":
            shown = viewer.get(address)
            posted = {form["action"] for form in shown.forms if "csrf" in form}
            assert posted <= {"/sign-out", "/account", "/stations/deshka/ages"}, path
        elif (method, path) not in OPEN_TO_ALL | OWN_ACCOUNT and "/sync/" not in path:
            reply = ask(viewer, method, address, data={"csrf": csrf, "text": "x"})
            assert (reply.status_code, "can read, but not change" in reply.text) == (403, True)
    assert ids(deshka.log) == before


def test_every_form_needs_the_token_of_its_own_sign_in(routes, editor, viewer):
    ours, theirs = (who.get("/").form("/sign-out")["csrf"] for who in (editor, viewer))
    for (method, path), address in routes.items():
        if method != "GET" and (method, path) not in OPEN_TO_ALL and "/sync/" not in path:
            for csrf, site in (("", "same-origin"), (theirs, "same-origin"), (ours, "cross-site")):
                sent = {"data": {"csrf": csrf}, "headers": {"Sec-Fetch-Site": site}}
                assert ask(editor, method, address, **sent).status_code == 403, path


def test_empty_or_senseless_form_is_never_an_error_of_the_office(routes, editor):
    csrf = editor.get("/").form("/sign-out")["csrf"]
    names = "text species season rate since fish day date choice laptop station url reason n"
    for (method, path), address in routes.items():
        if method != "GET" and (method, path) not in OWN_ACCOUNT and "/sync/" not in path:
            for value in ("", "\0<é>", "9" * 30, "²"):
                data = dict.fromkeys(names.split(), value) | {"csrf": csrf}
                assert ask(editor, method, address, data=data).status_code < 500, path


def test_front_door_says_how_to_make_the_first_account_only_while_there_is_none(served):
    page = Visitor(served.url).get("/")
    assert page.url.endswith("/sign-in")
    assert "fieldapp office add-account" in page.words
    accounts.add_account(served.office, "edna", "editor", PASSWORD)
    assert "add-account" not in Visitor(served.url).get("/").words


def test_wrong_password_keeps_the_name_and_does_not_say_which_was_wrong(served, editor):
    for name in ("edna", "nobody"):
        page = Visitor(served.url).sign_in(name, "not the password")
        assert "The name or the password is wrong" in page.words
        assert (page.form("sign-in")["name"], page.form("sign-in")["password"]) == (name, "")


def test_after_five_wrong_passwords_even_the_right_one_must_wait(served, editor, viewer):
    guesser = Visitor(served.url)
    assert [guesser.sign_in("edna", "guess").status for _ in range(6)] == [422] * 5 + [429]
    page = guesser.sign_in("EDNA")
    assert (page.status, "Try again in 5 minutes" in page.words) == (429, True)
    assert guesser.sign_in("vic").url == served.url + "/"


def test_sign_in_needs_its_form_token_and_changes_the_cookie(served, editor):
    visitor = Visitor(served.url)
    form = visitor.get("/sign-in").form("sign-in") | {"name": "Edna", "password": PASSWORD}
    before = visitor.http.cookies.get_dict()
    assert "expired" in visitor.send(form, csrf="").words
    assert visitor.send(form).url == served.url + "/"
    assert visitor.http.cookies.get_dict() != before


@pytest.mark.parametrize(
    ("asked", "reached"),
    [("/stations?x=1", "/stations?x=1"), ("//127.0.0.1:1/", "/"), ("/\\127.0.0.1:1", "/")],
)
def test_sign_in_leads_back_only_to_the_offices_own_pages(served, editor, asked, reached):
    visitor = Visitor(served.url)
    form = visitor.get("/sign-in").form("sign-in")
    form |= {"name": "edna", "password": PASSWORD, "next": asked}
    assert ask(visitor, "POST", "/sign-in", data=form).headers["Location"] == reached


def test_cookie_is_dead_after_signing_out_and_after_a_week(served, editor, viewer):
    kept = editor.http.cookies.get_dict()
    editor.submit("/", "/sign-out")
    assert "/sign-in" in editor.get("/", cookies=kept).url
    with served.office.writing() as db:
        db.execute("UPDATE sign_ins SET expires = expires - 7 * 86400 - 1")
    assert "/sign-in" in viewer.get("/").url


def test_new_password_signs_out_other_browsers(served, viewer):
    other = Visitor(served.url)
    other.sign_in("vic")
    new = {"password": "quite another one", "again": "quite another one"}
    assert viewer.submit("/account", "password", present="wrong", **new).at_fault == ["present"]
    assert "is changed" in viewer.submit("/account", "password", present=PASSWORD, **new).words
    assert "/sign-in" in other.get("/").url
    assert other.sign_in("vic", new["password"]).url == served.url + "/"


def test_pages_carry_safe_headers_and_a_laptops_replies_carry_none(served, editor):
    for address in ("/", "/no-such-page", "/api/v1/stations"):
        headers = editor.get(address).response.headers
        assert "default-src 'none'" in headers["Content-Security-Policy"]
        assert (headers["Cache-Control"], headers["X-Frame-Options"]) == ("no-store", "DENY")
    reply = ask(editor, "POST", wire.SYNC_PATH)
    assert {name.lower() for name in reply.headers} <= {"date", "content-length", "content-type"}


@pytest.mark.filterwarnings("ignore:Unverified HTTPS")
def test_cookie_is_hidden_from_scripts_and_over_tls_is_never_sent_without_it(served):
    served.stop()
    served.start(tls=True)
    assert certificate_file(served.home.folder).exists()
    with requests.Session() as http:
        http.trust_env = False
        reply = http.get(served.url, verify=False)
    cookie = reply.headers["Set-Cookie"]
    assert cookie.startswith("__Host-")
    assert {"HttpOnly", "Secure", "SameSite=lax"} <= set(cookie.split("; "))
    assert "Strict-Transport-Security" in reply.headers
    assert Page(reply).form("sign-in")


def test_oversized_sign_in_is_refused_unread(served):
    reply = ask(Visitor(served.url), "POST", "/sign-in", data={"name": "x" * 20_000})
    assert reply.status_code == 413
