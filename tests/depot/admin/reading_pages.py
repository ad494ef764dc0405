"""Reads a page as a browser would: its text, its table rows, and what its form would send."""

from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile

UNSENT = ("file", "checkbox", "radio")


class Page(HTMLParser):
    def __init__(self, response):
        super().__init__()
        assert response.status_code == 200
        self.html = response.content.decode()
        self.words, self.rows, self.links, self.values = [], [], set(), {}
        self._in_cell, self._select, self._area = False, None, None
        self.feed(self.html)

    @property
    def text(self):
        return " ".join(" ".join(self.words).split())

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.links |= {given[key] for key in ("href", "action", "formaction") if key in given}
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self.rows[-1].append("")
            self._in_cell = True
        elif tag == "select":
            self._select = given["name"]
        elif tag == "textarea":
            self._area = given["name"]
        elif tag == "option" and self._select and ("selected" in given or self._select not in self.values):
            self.values[self._select] = given["value"]
        elif tag == "input" and given["type"] == "checkbox" and "checked" in given:
            self.values.setdefault(given["name"], []).append(given.get("value", "on"))
        elif tag == "input" and "name" in given and ("checked" in given or given["type"] not in UNSENT):
            self.values[given["name"]] = given.get("value", "")

    def handle_endtag(self, tag):
        if tag == "td":
            self._in_cell = False
            self.rows[-1][-1] = " ".join(self.rows[-1][-1].split())
        elif tag in ("select", "textarea"):
            self._select = self._area = None
        elif tag == "tr" and not self.rows[-1]:
            self.rows.pop()

    def handle_data(self, data):
        self.words.append(data)
        if self._area:
            self.values[self._area] = data.removeprefix("\n")
        if self._in_cell:
            self.rows[-1][-1] += data


class Reader:
    """A signed-in user of the English site."""

    def __init__(self, client, user):
        self.client = client
        client.force_login(user)
        client.cookies["django_language"] = "en"

    def open(self, address, **query):
        return Page(self.client.get(address, query or None, follow=True))

    def post(self, address, **values):
        return Page(self.client.post(address, values, follow=True))

    def submit(self, address, **changes):
        """Open the page, change some fields, and send its form."""
        return self.post(address, **self.open(address).values | changes)


def upload(name, content):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
