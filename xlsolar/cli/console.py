"""What all commands share: refusals, ``--set``, progress, and output that survives any code page."""

import codecs
import io
import sys
import threading
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from xlsolar.files import write_atomically

PROGRESS_DELAY = 1.0  # seconds

_SPELLINGS = {"−": "-", "–": "-", "…": "...", "°": " deg", "×": "x", "·": "*", "≤": "<=", "≥": ">=", "±": "+/-"}


class Refusal(click.ClickException):
    """A bad call or an unreadable file: one sentence, and exit status 2."""

    exit_code = 2


def save(path: Path, data: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}. If it is open in Excel, close it.") from None


def _parse_settings(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    settings = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise click.BadParameter(f'"{pair}" is not of the form NAME=VALUE.')
        settings[name.strip()] = value
    return settings


def settings_option(help: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """``--set NAME=VALUE``, which reaches the command as the dictionary `settings`."""
    return click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", callback=_parse_settings, help=help)


@contextmanager
def progress(description: str, total: int | None = None) -> Iterator[Callable[[], None]]:
    """Show progress on a terminal once the work proves slow. Call the yielded function after each item."""
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = ("{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(escape(description), total=total)
    timer = threading.Timer(PROGRESS_DELAY, bar.start)
    timer.start()
    try:
        yield lambda: bar.advance(task)
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()


def _spell_out(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " WITH " not in name:
        return name.rpartition(" ")[2].lower()
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(character) or plain or character.encode("ascii", "backslashreplace").decode()


def _transliterate(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spell_out, error.object[error.start : error.end])), error.end


def survive_legacy_code_pages() -> None:
    """Spell out the characters that the console cannot show, instead of crashing on them."""
    codecs.register_error("xlsolar_transliterate", _transliterate)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="xlsolar_transliterate")
