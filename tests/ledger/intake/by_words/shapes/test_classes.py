BY_CLASS = "Month,Rate class,Throughput,Direct purchase\n2024-01,Rate 1,14,1\n2024-01,Rate 3,7,6\n"


def test_classes_are_added_up_and_their_cells_recorded(desk):
    assert desk.lines(BY_CLASS) == ["2024-01 21 7"]
    assert desk.read(BY_CLASS).sheets[0].cells[0]["throughput_m3"] == "C2+C3"


def test_their_total_is_checked_and_not_added(desk):
    assert desk.lines(BY_CLASS + "2024-01,All classes,21,7") == ["2024-01 21 7"]
    assert "would double them" in desk.problem(BY_CLASS + "2024-01,Company,21,7")


def test_a_class_that_is_given_twice_is_refused(desk):
    assert "row 4: repeats row 3" in desk.problem(BY_CLASS + "2024-01,rate 3,7,6")


def test_parts_under_another_title_are_asked_about_and_never_told_to_go(desk):
    file = BY_CLASS.replace("Rate class", "Zone")
    assert "--column Zone=rate_class" in desk.problem(file)
    assert "Keep one" not in desk.problem(file)
    assert desk.lines(file, columns={"Zone": "rate_class"}) == ["2024-01 21 7"]


def test_classes_may_be_in_blocks_and_one_block_may_lack_a_class(desk):
    path = desk.sheet("""
               | Jan-24 | Feb-24
        Throughput
        Rate 1 | 14     | 12
        Rate 3 | 7      | 8
        Direct purchase
        Rate 3 | 6      | 5
    """)
    assert desk.lines(path) == ["2024-01 21 6", "2024-02 20 5"]


def test_a_part_of_a_class_is_not_added_to_it(desk):
    rows = ("2024-01,Rate 1,1500,200", "2024-01,of which homes,1000,50", "2024-01,Rate 2,600,500")
    file = "\n".join(["Month,Rate class,Throughput,Direct purchase", *rows])
    assert desk.lines(file) == ["2024-01 2100 700"]


def test_a_class_that_starts_with_less_needs_its_sign(desk):
    text = (
        "month,class,throughput,direct purchase\n2024-01,Homes,300,0\n2024-01,Less unbilled,50,0\n"
    )
    assert "row 3: is to be taken off" in desk.problem(text)
    assert desk.lines(text.replace("50", "-50")) == ["2024-01 250 0"]


def test_system_sales_and_direct_purchase_make_the_throughput(desk):
    batch = desk.read("month,System gas (m³),Direct purchase\n2024-01,160,20\n")
    ((_, fact),) = batch.sheets[0].rows
    assert (fact.throughput_m3, fact.direct_purchase_m3) == (180, 20)
    assert batch.sheets[0].cells[0]["throughput_m3"] == "B2+C2"


def test_system_sales_beside_a_throughput_are_named_as_not_read(desk):
    text = "month,throughput,direct purchase,System sales\n2024-01,180,20,155\n"
    assert desk.lines(text) == ["2024-01 180 20"]
    assert "System sales" in desk.warning(text)


def test_system_gas_among_the_classes_of_a_block_is_not_dropped(desk):
    text = (
        "2025 | Jan | Feb\nThroughput\nSystem gas | 16 | 13\nT | 3 | 3\nDirect purchase\nT | 3 | 3"
    )
    assert '"Throughput System gas"' in desk.problem(desk.sheet(text))
