"""Outside programs and libraries that some tests need."""

import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest


def unavailable(reason):
    """Skip the test, unless every test has to run, as in CI."""
    if os.environ.get("LEDGER_TEST_EVERYTHING"):
        pytest.fail(reason)
    pytest.skip(reason)


def require(*names):
    """The path of the first of these programs that is installed."""
    found = next(filter(None, map(shutil.which, names)), None)
    return found or unavailable(f"{names[0]} is not installed")


def bean_check():
    """The path of beancount's own checker."""
    if not find_spec("beancount"):
        unavailable("beancount is not installed: building it needs a C compiler, bison and flex")
    return Path(sys.executable).with_name("bean-check")


def beancount_postings(path):
    """Each posting of a file, with its transaction, as beancount reads them."""
    bean_check()
    from beancount import loader
    from beancount.core.data import Transaction

    entries = (e for e in loader.load_file(Path(path).resolve())[0] if isinstance(e, Transaction))
    return [(entry, posting) for entry in entries for posting in entry.postings]
