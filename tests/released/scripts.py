"""What runs inside a release's own interpreter. It may use only what both releases have."""

SURFACE = """
import json, click
from fieldapp.cli.main import fieldapp

def walk(command, name):
    yield name, {
        (one.name if isinstance(one, click.Argument) else flag): {
            "argument": isinstance(one, click.Argument),
            "required": one.required,
            "takes": 0 if getattr(one, "is_flag", False) else one.nargs,
            "choices": sorted(getattr(one.type, "choices", ())),
        }
        for one in command.params
        for flag in (*one.opts, *one.secondary_opts)
    }
    if isinstance(command, click.Group):
        context = click.Context(command)
        for word in command.list_commands(context):
            yield from walk(command.get_command(context, word), f"{name} {word}")

print(json.dumps(dict(walk(fieldapp, "fieldapp"))))
"""

ROUTES = """
import json, pathlib, sys
from fieldapp.office.database import Office
from fieldapp.office.serving import Listening, Server
from fieldapp.station.home import Home

def walk(router, prefix=""):
    for route in router.routes:
        if included := getattr(route, "original_router", None):
            yield from walk(included, prefix + route.include_context.prefix)
        else:
            yield from (f"{method} {prefix}{route.path}" for method in route.methods)

server = Server(Office(Home(pathlib.Path(sys.argv[1])), create=True), Listening(port=0))
print(json.dumps(list(walk(server._server.config.app))))
"""
