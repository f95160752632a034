"""One table of a page, as a file."""

import re
from dataclasses import replace
from urllib.parse import quote

from fastapi import Response

from cli.web.address import Address
from projections.render.plain import to_csv_file
from projections.render.xlsx import to_xlsx
from projections.report import Report

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(report: Report, address: Address) -> Response | None:
    """The file that the address asks for, if it asks for one."""
    ending = address.choice("format", [*MEDIA_TYPES])
    name = address.choice("table", [table.name for table in report.tables])
    if ending is None:
        return None
    table = report.table(name) if name else report.tables[0]
    if ending == "xlsx":
        data = to_xlsx(replace(report, tables=[table]) if name else report)
    else:
        data = to_csv_file(table)
    words = re.findall(r"[a-z0-9]+", f"{report.title} {name or ''}".lower())
    disposition = f'attachment; filename="{"-".join(words)}.{ending}"'
    return Response(
        data, headers={"Content-Disposition": disposition}, media_type=MEDIA_TYPES[ending]
    )


def attachment(name: str, content: bytes) -> Response:
    """A file to be saved and never shown: a stored document could be a page with a script."""
    plain = re.sub(r"[^\w .()-]", "_", name, flags=re.ASCII)
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"
    headers = {"Content-Disposition": disposition}
    return Response(content, headers=headers, media_type="application/octet-stream")
