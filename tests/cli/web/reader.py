"""Pages as a person reads them, without a browser."""

import csv
import io
import re
from html import unescape
from urllib.parse import urljoin

from fastapi.testclient import TestClient

from cli.web.app import create_app

SCRIPT = "<script>document.title='ran'</script>"
EVERY_PAGE = (
    *("/", "/schedule/pgcva", "/schedule/gpra", "/schedule/supply", "/explain/pgcva/2011-10"),
    *("/journal", "/continuity", "/history", "/log", "/log/33", "/changes", "/verify"),
)


def words(markup):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", markup)).split())


class Reader:
    def __init__(self, db, hosts=()):
        self.client = TestClient(create_app(str(db), hosts), base_url="http://127.0.0.1")

    def __call__(self, url, status=200, **options):
        response = self.client.get(url, **options)
        assert response.status_code == status, words(response.text)
        return Page(self, response)


class Page:
    def __init__(self, reader, response):
        self.reader, self.response = reader, response
        self.html = response.text
        self.text = words(self.html)

    @property
    def csv(self):
        return list(csv.DictReader(io.StringIO(self.response.content.decode("utf-8-sig"))))

    @property
    def remedies(self):
        """Where each remedy in its messages leads, from the root."""
        found = re.findall(r'<a class="remedy" href="(?:\.\.?/)*([^"]*)"', self.html)
        return list(dict.fromkeys(map(unescape, found)))

    def section(self, name=None):
        pattern = f'<section id="{name}">.*?</section>' if name else ".*"
        return re.search(pattern, self.html, re.DOTALL)[0]

    def links(self, section=None):
        """Each link's words, and its address as a browser resolves it."""
        found = re.findall(r'<a [^>]*href="([^"]*)"[^>]*>(.*?)</a>', self.section(section), re.S)
        here = str(self.response.url)
        return [(words(label), urljoin(here, unescape(href))) for href, label in found]

    def follow(self, label, section=None):
        return self.reader(next(url for text, url in self.links(section) if text == label))

    def positions(self, section):
        return [int(n) for n in re.findall(r'key-position"><a [^>]*>(\d+)', self.section(section))]
