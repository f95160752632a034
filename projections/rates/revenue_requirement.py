"""The five schedules of a revenue requirement, each as applied for, adjusted and decided."""

from dataclasses import replace
from decimal import Decimal

from ledger.rates.rate_case import Figures, Party, RateCase
from ledger.rates.revenue_requirement import Requirement
from projections.report import Column, Report, Row, Style, Table

Lines = list[tuple[str, Decimal]]

_COLUMNS = [
    Column("line", "Line"),
    Column("company", "Company", Style.NUMBER),
    Column("adjustment", "Adjustment", Style.NUMBER),
    Column("board", "Board", Style.NUMBER),
]


def revenue_requirement_report(case: RateCase) -> Report:
    company, board = (Requirement(case, party) for party in Party)
    applied = _schedules(case, Party.COMPANY, company)
    decided = _schedules(case, Party.BOARD, board)
    return Report(
        title=f"Revenue requirement for the {case.test_year} test year",
        subtitles=[f"{case.utility}, {case.order}", "In dollars, unless marked %"],
        tables=[_table(title, applied[title], decided[title]) for title in applied],
        fields={
            "order": case.order,
            "company_deficiency": company.deficiency,
            "board_deficiency": board.deficiency,
        },
        notes=["A deficiency is revenue that rates must add. A negative one is a sufficiency."],
    )


def as_one_table(report: Report) -> Report:
    """For CSV, which holds one table and would otherwise lose four schedules."""
    rows = [{"schedule": table.name, **row} for table in report.tables for row in table.rows]
    columns = [Column("schedule", "Schedule"), *_COLUMNS]
    return replace(report, tables=[Table("schedules", columns, rows)])


def _table(title: str, company_lines: Lines, board_lines: Lines) -> Table:
    rows: list[Row] = [
        {"line": line, "company": company, "adjustment": board - company, "board": board}
        for (line, company), (_, board) in zip(company_lines, board_lines, strict=True)
    ]
    return Table(title.lower().replace(" ", "_"), _COLUMNS, rows, title)


def _schedules(case: RateCase, party: Party, result: Requirement) -> dict[str, Lines]:
    """One party's column of each, by title."""

    def given(figures: Figures, prefix: str = "") -> Lines:
        return [(prefix + name, figure.per(party)) for name, figure in figures.items()]

    brackets = [f"{each.name} at {each.percent}%" for each in case.tax_brackets]
    funding: Lines = []
    for source in result.funding:
        funding += [
            (source.name, source.amount),
            (f"{source.name}, ratio, %", source.ratio_percent),
            (f"{source.name}, cost rate, %", source.cost_percent),
            (f"{source.name}, return component, %", source.return_component_percent),
            (f"{source.name}, return", source.cost),
        ]
    return {
        "Utility income": [
            *given(case.revenue),
            ("Total revenue", result.revenue),
            *given(case.expenses),
            ("Total expenses", result.expenses),
            ("Income before taxes", result.income_before_tax),
            ("Income taxes", result.income_tax),
            ("Utility income", result.utility_income),
        ],
        "Income taxes": [
            ("Income before taxes", result.income_before_tax),
            *given(case.tax_additions, "Plus: "),
            *given(case.tax_deductions, "Less: "),
            ("Taxable income", result.taxable_income),
            *zip(brackets, result.taxes_by_bracket, strict=True),
            ("Income taxes", result.income_tax),
        ],
        "Rate base": [
            *given(case.plant),
            ("Net plant", result.net_plant),
            *given(case.working_capital),
            ("Working capital", result.working_capital),
            ("Rate base", result.rate_base),
        ],
        "Cost of capital": [
            *funding,
            ("Total return", result.cost_of_capital),
            ("Required rate of return, %", result.required_return_percent),
        ],
        "Revenue deficiency": [
            ("Utility income", result.utility_income),
            ("Rate base", result.rate_base),
            ("Indicated rate of return, %", result.indicated_return_percent),
            ("Required rate of return, %", result.required_return_percent),
            ("Deficiency in rate of return, %", result.return_deficiency_percent),
            ("Deficiency after tax", result.deficiency_after_tax),
            ("Marginal tax rate, %", result.marginal_tax_percent),
            ("Provision for income tax", result.tax_provision),
            ("Revenue deficiency", result.deficiency),
        ],
    }
