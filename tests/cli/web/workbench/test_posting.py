"""On the sample, where a new row meets a posted one."""

from ledger.api import Books
from tests.notation import LATE

TOLL = {"date": "2011-08-31", "source": "TCPL Transportation", "volume_m3": "0", "cost": "9000"}
HEADER = "date,source,volume_m3,cost,reference\n"


def restated_cost(ledger, db, month):
    command = f"schedule pgcva --from {month} --to {month} --restated --format json --db"
    return ledger(command, db).json[0]["cost"]


def upload(*rows):
    return "gas.csv", (HEADER + "\n".join(rows)).encode()


def test_a_corrected_date_takes_out_only_the_chosen_fact(clerk, own_db, ledger):
    preview = clerk("/log/38").follow("Correct").preview(date="2011-10-31")
    assert "would reverse 1 fact" in preview.text
    preview.confirm(reason="Misdated")
    assert restated_cost(ledger, own_db, "2011-10") == "597353.09"


def test_a_second_toll_is_a_choice(clerk, own_db, ledger):
    asked = clerk("/do/type?kind=purchases").preview(**TOLL)
    assert ('value="replaces 27"' in asked.html, "--" in asked.text) == (True, False)
    asked.preview(answer="keeps 27").confirm(reason="A second invoice")
    # 104,164.37 + 196,181.69 + 63,916.52 + 30,245.51, and the 9,000.00.
    assert restated_cost(ledger, own_db, "2011-08") == "403508.09"


def test_a_possible_double_is_asked_about_at_once(clerk, own_db, ledger):
    first = "2012-05-31,Parkway Delivery,1000000,170000.00,P-5"
    clerk("/do/post").preview(upload(first)).confirm()
    position = ledger("log --kind purchases --last 1 --format json --db", own_db).json[0][
        "position"
    ]
    amended = upload(first, "2012-05-31,Parkway Delivery,1000000,170250.00,P-5-1")
    asked = clerk("/do/post").preview(amended)
    assert "looks like another version of" in asked.text
    assert 'value="confirm"' not in asked.html
    assert "reversed 1 fact" in asked.preview(answer=f"replaces {position}").confirm().text
    ledger("check --db", own_db)


def test_one_within_the_file_is_acknowledged_and_stands(clerk):
    row = "2012-05-31,Parkway Delivery,1000000,170000.00,P-5"
    refused = clerk("/do/post").preview(upload(row, row)).confirm()
    assert "they are all to be posted: this is needed" in refused.text
    refused.confirm(doubles="on")
    assert "in every cell" in clerk("/month/2012-05").text


def test_an_estimate_is_offered_back_and_reinstated(clerk, own_db, ledger, tmp_path):
    books, positions = Books(own_db), []
    for reference in ("Accrual", "P-5"):
        (file := tmp_path / "gas.csv").write_text(f"{HEADER}2012-05-31,Spot,10,2.00,{reference}")
        positions += books.post(file, LATE / "may-sales.csv").positions[:1]
    preview = clerk(f"/do/reverse?position={positions[1]}").preview()
    assert f"reinstate position {positions[0]}" in preview.text
    assert preview.follow(f"position {positions[0]}").response.url.path == f"/log/{positions[0]}"
    preview.confirm(reason="Not ours")
    assert "Reinstate" in clerk(f"/log/{positions[0]}").text
    clerk(f"/do/reinstate?position={positions[0]}").preview().confirm(reason="Still to come")
    assert "estimated" in clerk("/month/2012-05").text
    ledger("check --db", own_db)
