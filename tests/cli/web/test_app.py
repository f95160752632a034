import re

import pytest

from tests.cli.web.reader import EVERY_PAGE, SCRIPT, Reader


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:8179", "127.0.0.1:80", "[::1]:8179"])
def test_loopback_names_are_answered(filed, host):
    assert "Natural Resource Gas" in filed("/", headers={"host": host}).text


@pytest.mark.parametrize(
    "host", ["books.example", "localhost.example", "localhost:1@a.example", ""]
)
def test_any_other_host_name_learns_nothing(filed, host):
    page = filed("/", 400, headers={"host": host})
    assert "with this name allowed" in page.text
    assert "Natural Resource Gas" not in page.text


def test_a_host_name_can_be_allowed(filed_db):
    viewer = Reader(filed_db, hosts=["Books.Example:443"])
    assert "Natural Resource Gas" in viewer("/", headers={"host": "books.example"}).text


@pytest.mark.parametrize("method", ["POST", "PUT", "PATCH", "DELETE", "OPTIONS"])
def test_only_reading_is_allowed(filed, method):
    response = filed.client.request(method, "/log")
    assert (response.status_code, response.headers["allow"]) == (405, "GET, HEAD")
    assert filed.client.head("/log").status_code == 200


@pytest.mark.parametrize("path", [*EVERY_PAGE, "/nowhere", "/?as-of=never"])
def test_pages_forbid_and_need_no_script_or_inline_style(corrected, path):
    response = corrected.client.get(path)
    policy = response.headers["content-security-policy"]
    assert policy.startswith("default-src 'none';")
    assert not re.search("script-src|unsafe|http|[*]", policy)
    assert not re.search(r"<script|<style| style=| on\w+=", response.text)


@pytest.mark.parametrize("name", ["author", "kind", "known-at", "month", "unknown"])
def test_a_parameter_comes_back_as_text(filed, name):
    page = filed.client.get("/log", params={name: f'">{SCRIPT}`<b>`'}).text
    assert "&lt;script&gt;" in page
    assert not re.search("<script|<b>", page)


def test_a_direction_mark_is_shown_and_not_obeyed(filed):
    page = filed("/log", params={"author": "\u202e12"})
    assert "\u202e" not in page.html
    assert r"Author: \u202e12" in page.text
