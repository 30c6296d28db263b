"""Commands that say who may use the office: accounts for people, tokens for scripts."""

import sys
from datetime import datetime
from typing import get_args

import click

from fieldapp.cli.context import CliContext, is_terminal, notice, pass_cli, result
from fieldapp.office.access import accounts, api_tokens
from fieldapp.office.database import Office

_ROLES = click.Choice(get_args(accounts.Role))


def _password() -> str:
    """Never an argument, which the shell's history and the list of processes would show."""
    if is_terminal(sys.stdin):
        asked = f"Password (at least {accounts.SHORTEST_PASSWORD} characters)"
        return str(click.prompt(asked, hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.buffer.readline().decode("utf-8-sig", errors="replace").rstrip("\r\n")


@click.command("add-account")
@click.argument("name")
@click.option("--role", type=_ROLES, required=True, help="A viewer reads; an editor also changes.")
@pass_cli
def add_account(cli: CliContext, name: str, role: accounts.Role) -> None:
    """Add an account for the office's pages.

    It asks for the password, or reads it from the first line of standard input.

    Example: fieldapp office add-account biologist --role editor
    """
    name, password = accounts.checked_name(name), _password()
    office = Office(cli.home, create=not cli.home.camp_file.exists())
    accounts.add_account(office, name, role, password)
    result(f"Added the {role} {name} to the office in {cli.home.folder}.")


@click.command("accounts")
@pass_cli
def list_accounts(cli: CliContext) -> None:
    """List the accounts and their roles."""
    for account in accounts.all_accounts(Office(cli.home)):
        result(f"{account.name:<20} {account.role}")


@click.command("set-password")
@click.argument("name")
@pass_cli
def set_password(cli: CliContext, name: str) -> None:
    """Give an account a new password, and sign it out everywhere."""
    office = Office(cli.home)
    account = accounts.find_account(office, name)
    accounts.set_password(office, account, _password())
    result(f"{account.name} has a new password.")


@click.command("set-role")
@click.argument("name")
@click.argument("role", type=_ROLES)
@pass_cli
def set_role(cli: CliContext, name: str, role: accounts.Role) -> None:
    """Make an account a viewer or an editor, from its next click."""
    office = Office(cli.home)
    account = accounts.find_account(office, name)
    accounts.set_role(office, account, role)
    result(f"{account.name} now has the role {role}.")


@click.command("remove-account")
@click.argument("name")
@pass_cli
def remove_account(cli: CliContext, name: str) -> None:
    """Remove an account. Its entries and reviews keep its name."""
    office = Office(cli.home)
    account = accounts.find_account(office, name)
    accounts.remove_account(office, account)
    result(f"{account.name} is removed and signed out.")


@click.command("add-token")
@click.argument("name")
@pass_cli
def add_token(cli: CliContext, name: str) -> None:
    """Print a new token for the read-only JSON API.

    Example: fieldapp office add-token biometrician
    """
    token = api_tokens.add_token(Office(cli.home), name)
    notice("This token reads every station. Keep it now: it cannot be shown again.")
    result(token)


@click.command("tokens")
@pass_cli
def list_tokens(cli: CliContext) -> None:
    """List the API tokens by name."""
    for name, made in sorted(api_tokens.all_tokens(Office(cli.home)).items()):
        result(f"{name:<20} made {datetime.fromtimestamp(made):%Y-%m-%d}")


@click.command("revoke-token")
@click.argument("name")
@pass_cli
def revoke_token(cli: CliContext, name: str) -> None:
    """Stop an API token from working."""
    api_tokens.revoke_token(Office(cli.home), name)
    result(f"The token {accounts.folded(name)} is revoked.")


COMMANDS = (
    add_account, list_accounts, set_password, set_role, remove_account,
    add_token, list_tokens, revoke_token,
)  # fmt: skip
