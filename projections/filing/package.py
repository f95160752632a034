"""The files of a filing, by name."""

from ledger.qram.application import Application
from ledger.qram.rates_to_post import row_to_post
from projections.filing.notice import to_notice
from projections.filing.pdf import to_pdf
from projections.filing.word.document import to_document
from projections.filing.workbook.sheets import to_workbook
from projections.render.plain import to_csv
from projections.report import Column, Row, Style, Table


def package_files(application: Application) -> dict[str, bytes]:
    application.scenario.check_fit_to_file()
    return {
        "application.docx": to_document(application),
        "filing.pdf": to_pdf(application),
        "schedules.xlsx": to_workbook(application),
        "customer-notice.docx": to_notice(application),
        "proposed-rates.csv": to_rates_file(application),
    }


def to_rates_file(application: Application) -> bytes:
    rates, note, _ = row_to_post(application)
    columns = [
        Column("effective", "", Style.DATE),
        Column("order", ""),
        *(Column(key, "", Style.PERCENT if key == "ufg_percent" else Style.PRICE) for key in rates),
    ]
    if note:
        columns.append(Column("note", ""))
    terms = application.scenario.terms
    row: Row = {"effective": terms.effective, "order": terms.order, "note": note, **rates}
    return to_csv(Table("rates", columns, [row])).encode()
