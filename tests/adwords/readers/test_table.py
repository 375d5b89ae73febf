import io
import os
import re
import threading
import zipfile

import openpyxl
import pytest

from verify.adwords.readers import read_instance, source
from verify.kernel.errors import InputError

HEADER = "advertiser,keyword,bid,budget\n"
CLEAN = HEADER + "Café,red tea,0.5,1200.5\nCafé,milk,2,\nShop,red tea,0.25,3\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
BUDGETS = {"Café": "1200.5", "Shop": "3"}
TEA, MILK = {"Café": "0.5", "Shop": "0.25"}, {"Café": "2"}
EXPECTED = {"version": 1, "budgets": BUDGETS, "arrivals": [TEA, MILK]}
ROWS = [HEADER.strip().split(","), ["Café", "red tea", 0.5, 1200.5], ["Café", "milk", 2], ["Shop", "red tea", 0.25, 3]]


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


SAME = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "decimal commas": EUROPEAN,
    "grouped, with currency": EUROPEAN.replace("1200,5", "1.200,50 €"),
    "quoted thousands": CLEAN.replace("1200.5", '"$1,200.50"'),
    "other numerals": CLEAN.replace("0.25", "1/4").replace(",0.5", ",5e-1").replace(",3", ",３"),
    "spaces": CLEAN.replace(",", " , ").replace("red tea", "red\u00a0 tea", 1),
    "case": CLEAN.replace("Café,milk", "CAFÉ,milk").replace("Shop,red tea", "Shop,Red Tea"),
    "combining accent": CLEAN.replace("Café,milk", "Cafe\u0301,milk"),
    "padding with NUL": CLEAN.replace("red tea", "red tea\0", 1),
    "headings": CLEAN.replace(HEADER, "Bidder,Query,Bid Value,Daily budget (USD)\n"),
    "title and blank rows": "Bids for May\n\n" + CLEAN.replace("\nShop", "\n,,,\n\n# new\nShop"),
    "header again": CLEAN.replace("Shop", HEADER + "Shop"),
    "budget again": CLEAN.replace("2,\n", "2,1200.50\n"),
    "row again": CLEAN + "Café,milk,2.0\n",
    "other columns": "bid,note,budget,keyword,advertiser\n.5,x,1200.5,red tea,Café\n2,,,milk,Café\n.25,,3,red tea,Shop",
    "workbook": workbook([["Notes"]], [["Bids for May"], [], *ROWS]),
    "workbook's float error": workbook([*ROWS[:3], ["Shop", "red tea", 0.35 - 0.1, "3"]]),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_table_saved_another_way(read, name):
    assert read("bids", SAME[name]).to_json() == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER + "a,k,-1,2", r"bids.csv, line 2: bid: -1 is negative; amounts must be 0 or more"),
        (HEADER + "a,k,1,−2", r"line 2: budget: −2 is negative"),
        (HEADER + "a,k,,2", r"line 2: the bid is missing; give one"),
        (HEADER + "a,k,NaN,2", r"line 2: bid: 'NaN' is not a number"),
        (HEADER + "a,k,0.5,2\na,j,10²,", r"line 3: bid: '10²' is not a number"),
        (HEADER + "a,k,1e999999,2", r"line 2: bid: the exponent .* past the limit"),
        (HEADER + ",k,1,2", r"line 2: the advertiser is missing"),
        (HEADER + "a,,1,2", r"line 2: the keyword is missing"),
        (HEADER + "a,k,1,2\nb,k,1,", r"line 3: advertiser 'b' has no budget"),
        (HEADER + "a,k,1,2\na,j,1,3", r"line 3: advertiser 'a' has budget 3 here, but 2 on line 2"),
        (HEADER + "a,k,1,2\n\nA,K,3,", r"line 4: line 2 has another bid for this advertiser and keyword; keep one"),
        (HEADER + "a,k,0,5,2", r"line 2: there are 5 cells under 4 headings"),
        (HEADER + 'a,k,1,"1,200"', r"line 2: budget: '1,200' may have .* --decimal-mark"),
        (HEADER.replace(",", ";") + "a;k;1;1.200", r"line 2: budget: '1.200' may have .* --decimal-mark"),
        (HEADER + 'a,k,"0,5",2.5', r"line 2: budget: '2.5' does not have a decimal comma"),
        (HEADER + "a,k,$1,€2", r"line 2: bid: the file mixes € and \$"),
        (HEADER + 'a,"k,1,2\nb,k,1,2\nc,k",1,2', r"line 2: a cell runs on"),
        (HEADER, r"line 1: there is no bid under this header"),
        ("advertiser,keyword,bid\na,k,1", r"line 1: no column is headed budget"),
        ("advertiser,keyword,query,bid,budget", r"both 'keyword' and 'query' could be the keyword column"),
        (CLEAN.encode("cp1252"), r"line 2: byte 0xe9 is not UTF-8.* --encoding cp1252"),
        (" \n", r"the file is empty"),
        ("Dear reader", r"not JSON, a bid table or an edge list"),
        (b"\x1f\x8b\x08", r"compressed; unpack it"),
        (workbook(ROWS)[:900], r"cannot be read as a workbook"),
        (workbook(ROWS, ROWS), r"each hold a table"),
        (workbook([*ROWS, ["b", "k", -1, 1]]), r"row 5: bid: -1 is negative"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "bytes",
)
def test_a_fault_is_named_with_its_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read("bids.csv", content)


def test_options_settle_what_the_file_leaves_open(read):
    assert read("bids.csv", CLEAN.encode("cp1252"), encoding="cp1252").to_json() == EXPECTED
    for mark, budget in (("point", "1200"), ("comma", "1.2")):
        assert read("bids.csv", HEADER + 'a,k,1,"1,200"', decimal_mark=mark).to_json()["budgets"] == {"a": budget}


@pytest.mark.parametrize(
    "queries",
    [
        "milk\nred tea\nmilk",
        " MILK \r\n\r\nRed  Tea\r\nmilk\r\n".encode("utf-16"),
        'Searches in May\nquery\nmilk\n"red tea"\nmilk\n',
        "time;query\n1;milk\n2;red tea\n3;milk\n",
        workbook([["milk"], ["red tea"], ["milk"]]),
    ],
    ids=["clean", "untidy", "heading", "table", "workbook"],
)
def test_queries_give_the_order(read, queries):
    instance = read("bids.csv", CLEAN, queries)
    assert instance.to_json()["arrivals"] == [MILK, TEA, MILK]
    assert not instance.notices


def test_a_query_that_nobody_bids_on_is_counted(read):
    instance = read("bids.csv", CLEAN, "milk\njam\nham\n")
    assert instance.to_json()["arrivals"] == [MILK, {}, {}]
    assert instance.notices[0].endswith("nobody bids on 2 of the 3 queries, such as 'jam' on line 2")


def test_a_reward_column(read):
    instance = read("bids.csv", "advertiser,keyword,bid,budget,reward\na,k,1,2,3\nb,k,1,2,\n")
    assert instance.market.budgets == (6, 2)
    assert instance.market.arrivals == (((0, 3), (1, 1)),)


def test_a_large_file_is_read_from_disk(read, monkeypatch):
    monkeypatch.setattr(source, "_HELD_BYTES", 10)
    assert read("bids.csv", EUROPEAN.encode("utf-16")).to_json() == EXPECTED
    monkeypatch.setattr(source, "MAX_BYTES", 20)
    with pytest.raises(InputError, match="larger than the limit of 20 bytes"):
        read("bids.csv", CLEAN)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[CLEAN.encode()], daemon=True).start()
    assert read_instance(pipe).to_json() == EXPECTED


@pytest.mark.parametrize(
    "budget",
    ["12 zł", "12 kr", "kr. 12", "12,- Kč", "R$ 12", "US$12", "12 SEK", "pln 12", "Rs.12", "12円", "₿12", "12 руб."],
)
def test_a_currency_may_stand_on_either_side(read, budget):
    assert read("bids.csv", f'{HEADER}a,k,1,"{budget}"').to_json()["budgets"] == {"a": "12"}


def test_a_sign_and_its_code_are_one_currency(read):
    assert read("bids.csv", HEADER + "a,k,$.50,USD 12").to_json()["arrivals"] == [{"a": "0.5"}]
    with pytest.raises(InputError, match="line 3: budget: the file mixes USD and CAD"):
        read("bids.csv", HEADER + "a,k,USD 1,$12\nb,k,1,12 CAD")


@pytest.mark.parametrize("budget", ["12k", "12 M", "12 MIO", "50¢", "12 ct", "12%", "1€50", "kr", "$12k"])
def test_a_multiple_is_no_currency(read, budget):
    with pytest.raises(InputError, match=r"line 2: budget: .* is not a number"):
        read("bids.csv", f"{HEADER}a,k,1,{budget}")


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("bid (EUR),budget (USD)\na,k,1,2", "mixes USD (the heading 'budget (USD)') and EUR"),
        ("bid €,budget [in zł]\na,k,1,2", "mixes zł"),
        ("bid (EUR),budget\na,k,1,$2", "and $ (some amounts)"),
        ("bid,budget,Currency\na,k,1,2,EUR\nb,k,1,2,GBP", "mixes EUR (line 2) and GBP (line 3)"),
        ("bid (cents),budget (USD)\na,k,1,2", "seem to be in different units"),
        ("bid (EUR),budget (kEUR)\na,k,1,2", "seem to be in different units"),
        ("bid,budget\na,k,1,1.200 €", "give --decimal-mark comma if it means 1200"),
        ("bid ($),budget (USD per day)\na,k,0.5,US$1.200", None),
        ("bid (EUR),budget (all days)\na,k,1,2 €", None),
    ],
)
def test_doubtful_units_get_a_note(read, content, notice):
    notices = read("bids.csv", "advertiser,keyword," + content, "k").notices
    assert [notice in each for each in notices] == [True] if notice else not notices


def with_stored_value(content, value, *, calculated):
    """The workbook as a program that stores a value for each formula would write it."""
    edited = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(edited, "w") as after:
        for name in before.namelist():
            part = re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>%d</v>" % value, before.read(name))
            after.writestr(name, part.replace(b'fullCalcOnLoad="1"', b"") if calculated else part)
    return edited.getvalue()


@pytest.mark.parametrize("column", "ABCDE")
def test_a_formula_with_no_stored_value_is_named(read, column):
    row = ["=1+1" if letter == column else 2 for letter in "ABCDE"]
    content = workbook([[*ROWS[0], "reward"], ["a", "k", 0, 1], row])
    for unsaved in (content, with_stored_value(content, 0, calculated=False)):
        with pytest.raises(InputError, match=f"row 3: cell {column}3 holds a formula whose value was never stored"):
            read("bids.xlsx", unsaved)
    assert read("bids.xlsx", with_stored_value(content, 2, calculated=True)).market.budgets == (1, 4)


def test_only_formulas_that_are_needed_must_have_values(read):
    assert read("bids.xlsx", workbook([*ROWS[:3], [*ROWS[3], "=1+1"]])).to_json() == EXPECTED
    zero = with_stored_value(workbook([*ROWS, ["Shop", "milk", "=1-1"]]), 0, calculated=True)
    assert read("bids.xlsx", zero).to_json() == EXPECTED
    with pytest.raises(InputError, match="row 2: cell A2 holds a formula"):
        read("bids.csv", CLEAN, workbook([["milk"], ["=A1"]]))
