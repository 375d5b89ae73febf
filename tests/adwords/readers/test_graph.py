import pytest

from verify.kernel.errors import InputError

GENERAL = "%%MatrixMarket matrix coordinate real general\n"
SYMMETRIC = "%%MatrixMarket matrix coordinate pattern symmetric\n"


def neighbours(instance):
    return [list(arrival) for arrival in instance.to_json()["arrivals"]]


@pytest.mark.parametrize(
    "content",
    [
        "1 1\n2 1\n2 2\n",
        "2\t2\r\n\r\n1\t1\r\n2\t1\r\n1\t1",
        "# edges\n1,1\n2, 1\n2,2\n",
        'Source;Target;Weight\n"1";"1";0,5\n2;1;1\n2;2;1\n',
        "Edges in May\n\nweight,note,target,source\n1,x,1.0,1.0\n,,1,2\n1,,2,2\n",
        "% 3 2\n1 1 0.5\n2 1 -1\n2 2 1e3\n",
        GENERAL + "% a note\n2 2 3\n1 1 0.5\n2 1 1\n2 2 1\n",
    ],
)
def test_the_same_graph_saved_another_way(read, content):
    expected = {"version": 1, "budgets": {"1": "1", "2": "1"}, "arrivals": [{"1": "1"}, {"1": "1", "2": "1"}]}
    assert read("graph.txt", content).to_json() == expected


@pytest.mark.parametrize("line", ["Ann Lee,the hall", "Ann Lee\tthe hall", "Ann Lee; the hall", '"Lee, A" "the hall"'])
def test_labels_may_hold_spaces(read, line):
    assert neighbours(read("shifts.edges", line)) == [["the hall"]]


def test_a_split_label_is_not_taken_for_a_weight(read):
    with pytest.raises(InputError, match="line 1: the weight 'hall' is not a number; put quotes"):
        read("shifts.edges", "Ann Lee hall")


def test_numbers_are_ordered_as_numbers_and_names_as_they_come(read):
    assert neighbours(read("g.edges", "10 10\n9 9\n")) == [["9"], ["10"]]
    assert neighbours(read("g.edges", "y b\nx a\n")) == [["b"], ["a"]]


def test_only_true_matrix_market_is_mirrored(read):
    assert neighbours(read("g.mtx", SYMMETRIC + "3 3 2\n2 1\n3 3\n")) == [["2"], ["1"], ["3"]]
    listed = read("g.txt", SYMMETRIC[1:] + "% 2 3\n2 1\n3 3\n")
    assert neighbours(listed) == [[], ["1"], ["3"]]
    assert "not mirrored" in listed.notices[0]


def test_weights_are_bids_only_on_request(read):
    assert "give --weights" in read("g.txt", "1 1 0.5\n").notices[0]
    weighted = read("g.txt", "1 1 0,5\n", weights=True, budget="2.5").to_json()
    assert (weighted["budgets"], weighted["arrivals"]) == ({"1": "2.5"}, [{"1": "0.5"}])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 1 1\n2\n", "line 2: expected an edge"),
        ("1,,0.5\n", "line 1: expected an edge"),
        ("1 1 1\n2 2\n", "line 2: the weight is missing"),
        ("1 1 -1\n", "line 1: weight: -1 is negative"),
        ("a b 1,500\n", "line 1: weight: '1,500' may have .* --decimal-mark"),
        ("1 1 1\n1 1 2\n", "line 2: line 1 has another bid for this edge"),
        ("# nothing\n", "there is no edge"),
        (GENERAL + "2 2 2\n1 1 1\n", "line 2: 2 edges are declared, but 1 follow"),
        (GENERAL + "2 2 1\n1 3 1\n", "line 3: vertex '3' is not from 1 to 2"),
        (GENERAL + "1 1\n", "line 2: expected MatrixMarket's size line"),
        (GENERAL + "2 99999999999 1\n1 1 1\n", "line 2: .* at most"),
        (GENERAL.replace("coordinate", "array") + "1 1\n1\n", "line 1: only .* coordinate form"),
    ],
)
def test_a_fault_is_named_with_its_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read("g.mtx", content, weights=True)


def test_options_of_another_format_are_refused(read):
    with pytest.raises(InputError, match="is for bid tables"):
        read("g.txt", "1 1\n", "tea")
    with pytest.raises(InputError, match="are for graphs"):
        read("g.json", "{}", budget=2)
