import pytest

from rspt_core import InputError, read
from tests.core.formats.files import INPUTS, costs, read_text, told


@pytest.mark.parametrize(
    ("name", "root", "expected"),
    [
        ("strict-redefined.dot", "s", {"s>a": (1, 2), "s>b": (4, 5), "a>b": (1, 1)}),
        ("reopened-subgraph.gv", "s", {"s>a": (8, 9), "a>b": (8, 9)}),
        ("html-label.gv", "s", {"s>a": (1, 2)}),
        ("root-by-id.gv", "1", {"1>2": (1, 2), "2>0": (1, 2), "0>1": (1, 2)}),  # the node with id 0 has the label 1
    ],
)
def test_files_mean_what_they_do_to_graphviz(name, root, expected):
    network = read(INPUTS / name)
    assert (network.root, costs(network)) == (root, expected)


def test_a_name_cut_at_a_colon_is_told_but_a_compass_point_is_not(tmp_path):
    assert told(read(INPUTS / "colon-names.dot"), "00:01", "quotes")
    assert not told(read_text(tmp_path, "g.gv", 'digraph { a:s -> b:n [label="1-2"] }'), "port")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('a -> b [label="3-4"] edge [label="5-6"] a -> b [color=red]', {"a>b": (3, 4)}),
        ('subgraph g { a } edge [label="3-4"] c -> subgraph g { b }', {"c>a": (3, 4), "c>b": (3, 4)}),
        ("a -> b [dir=back]", {"b>a": (1, 2)}),
        ("a -> b [arrowhead=none]", {"a>b": (1, 2), "b>a": (1, 2)}),
        ("a -> b; b -> c [style=invis]", {"a>b": (1, 2)}),
        ('a -> b [label="[3," + " 4]"] [color=red] b\n-> // why\nc', {"a>b": (3, 4), "b>c": (1, 2)}),
        ('"node" -> node1 [label="3-4" comment="x=1, label=\'5-6\']"]', {"node>node1": (3, 4)}),
        ('a [shape=record label="{<in> hub|0x01}"] a -> b [label="3-4 (via c)"]', {"hub>b": (3, 4)}),
        ('a [label="R&amp;D\\n\\N"] b [label=<H<sub>2</sub>O<br/>tank>] a -> b', {"R&D a>H2O tank": (1, 2)}),
    ],
)
def test_statements(tmp_path, body, expected):
    assert costs(read_text(tmp_path, "g.gv", f'strict digraph {{ edge [label="1-2"] {body} }}')) == expected


def test_an_undirected_strict_edge_and_an_edge_with_a_key_are_redefined(tmp_path):
    strict = 'strict graph { a -- b [label="1-2"] b -- a [label="3-4"] }'
    assert costs(read_text(tmp_path, "g.gv", strict)) == {"a>b": (3, 4), "b>a": (3, 4)}
    keyed = 'digraph { a -> b [key=0 label="1-2"] a -> b [key=0 label="3-4"] a -> b [key=1 label="5-6"] }'
    assert costs(read_text(tmp_path, "g.gv", keyed)) == {"a>b": (3, 4)}


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("a -> b;\nb -- c;", "line 2: expected -> in a digraph"),
        ('a -> b [label="1-2"];\n\nb -> c [label="5-3"];', "line 3, edge b → c: lower 5 is above upper 3"),
        ("a -> b;\nb [label=<<b>x", "line 2: the text that starts with < never ends"),
    ],
)
def test_a_fault_is_refused_by_its_line(tmp_path, body, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, "g.gv", f"digraph {{ {body} }}")
