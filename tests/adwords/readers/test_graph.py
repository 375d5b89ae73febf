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
    assert neighbours(read("g.mtx", SYMMETRIC[:-1] + "\0\n2 2 1\n2 1\n")) == [["2"], ["1"]]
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


def edges(instance):
    return instance.to_json()["arrivals"]


@pytest.mark.parametrize(
    "content",
    [
        *(f"1{a}8{b}10.5\n2{a}8{b}3.5\n" for a in ";,\t " for b in ";,\t |"),
        "1;8, 10.5\r\n2;8, 3.5\r\n",
        "1;8,10,5\n2;8,3,5\n",
        "1|8|10.5\n2|8|3.5\n",
        "u;v,w\n1;8,10.5\n2;8,3.5\n",
        "source;target,weight\n1;8,10.5\n2;8,3.5\n",
        "1 8 {'weight': 10.5}\n2 8 {'colour': 'a, #b', 'weight': 3.5} # late\n",
        "1,8,{'weight': np.float64(10.5)}\n2,8,{'weight': np.float64(3.5)}\n",
        '1,8,"{""weight"": 10.5, ""day"": 1}"\n2,8,"{""weight"": 3.5}"\n',
        "1 8 10.5 # first, and best; really\n2 8 3.5#second\n",
        "1,8,10.5,# first\n2,8,3.5 #second\n",
        "user item rating\n1 8 10.5\n2 8 3.5\n",
        ",u,v,weight\n0,1,8,10.5\n1,2,8,3.5\n",
        "weight,taxi,rider\n10.5,1,8\n3.5,2,8\n",
        "fare,taxi,rider\n10.5,1,8\n3.5,2,8\n",
        "\x1b[32m# in colour\x1b[0m\n1 8 10.5\n2 8 3.5\n",
        "bidder query amount\n8 1 10.5\n8 2 3.5\n",
        "Rides in May\n\ntaxi rider fare\n1 8 10.5\n2 8 3.5\n",
    ],
)
def test_two_weighted_edges_to_one_advertiser(read, content):
    assert edges(read("g.edges", content, weights=True)) == [{"8": "10.5"}, {"8": "3.5"}]
    assert edges(read("g.edges", content)) == [{"8": "1"}, {"8": "1"}]


@pytest.mark.parametrize(
    "content", ["1;8,10.5\n2;8,3.5\n", "u v\n10 8\n2 8\n", "1 8 {}\n2 8 {}\n", "a 8 {}\nb 8 {}\n", "1 8 # a\n2 8\n"]
)
def test_an_edge_list_needs_no_suffix(read, content):
    assert neighbours(read("g.txt", content)) == [["8"], ["8"]]


@pytest.mark.parametrize(
    ("content", "expected", "notice"),
    [
        ("1;8,10.5\n2;8\n", [["8"], ["8"]], "line 1 has two kinds of separator, and is read as the arrival 1,"),
        ("a;x,10.5\nb;x,3\n", [["x"], ["x"]], "two kinds of separator"),
        ("1;8,100\n2;8,35\n", [["8"], ["8"]], "two kinds of separator"),
        ("1;1,000\n2;999\n", [["1,000"], ["999"]], "'1,000' is read as one label"),
        ("1;8:10\n2;8:3\n", [["8:10"], ["8:3"]], "'8:10' is read as one label"),
        ("u v\n10 1\n2 1\n", [["1"], ["1"]], "line 1 is taken as a header, and not as an edge: 'u' holds the arr"),
        ("# made today\nName,Room\nAnn,1\nBob,1\n", [["1"], ["1"]], "line 2 is taken as a header"),
        ("node1 node2\na x\nb x\n", [["x"], ["x"]], "line 1 is taken as a header"),
        ("who where\na x\nb x\n", [["where"], ["x"], ["x"]], "line 1 (who where) is read as an edge; put #"),
        ("3 2\n1 3\n2 3\n", [["3"], ["3"], ["2"]], "if it counts the vertices and edges"),
        ("Ann Lee,hall\nBob Ray\n", [["hall"], ["Ray"]], "line 1 at commas, line 2 at spaces"),
        ("Ann,hall # late\n", [["hall"]], "from # on is taken as a comment"),
        ("1 2 3 4\n", [["2"]], "a fourth number on a line is ignored"),
    ],
)
def test_what_is_assumed_is_said(read, content, expected, notice):
    instance = read("g.edges", content)
    assert neighbours(instance) == expected
    assert any(notice in each for each in instance.notices)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("u v\nw v\n", [["v"], ["v"]]),
        ("hub 1\n2 1\n", [["1"], ["1"]]),
        ("a #tag\nb C# # why\n", [["#tag"], ["C#"]]),
        ("Ann Lee #5,Room #5\n", [["Room #5"]]),
        ("Ann;Room 1\nBob;Room 2\n", [["Room 1"], ["Room 2"]]),
        ('a;"x,1"\nb;"x # 2"\n', [["x,1"], ["x # 2"]]),
        ("a {b}\nc {}\n", [["{b}"], ["{}"]]),
        ("(0, 1) (0, 2) {}\n", [["(0, 2)"]]),
    ],
)
def test_a_label_that_only_looks_like_something_else_is_kept(read, content, expected):
    instance = read("g.edges", content)
    assert (neighbours(instance), instance.notices) == (expected, ())
