import pytest

from rspt_core import InputError, read
from tests.core.formats.files import INPUTS, costs, told

LINKS = [(1, 2, 10, 6, 0, 900), (2, 3, 4, 5, 50, 1800), (1, 3, 20, 12, 25, 0)]  # ends, length, time, toll, volume


def town(folder, extra):
    """`extra` is what a link's loaded cost holds besides its time, by length and toll."""
    net = [f"{tail} {head} 900 {length} {time} 0.15 4 0 {toll} 1 ;" for tail, head, length, time, toll, _ in LINKS]
    flow = [
        f"{tail} {head} {volume} {time * (1 + 0.15 * (volume / 900) ** 4) + extra(length, toll):.8f}"
        for tail, head, length, time, toll, volume in LINKS
    ]
    (folder / "town_net.tntp").write_text("\n".join(net))
    (folder / "town_flow.tntp").write_text("\n".join(flow))
    return read(folder / "town_net.tntp")


def test_lower_costs_get_the_prices_that_loaded_costs_hold(tmp_path):
    network = town(tmp_path, lambda length, toll: 0.25 * length + 0.1 * toll)
    assert costs(network) == {"1>2": (8.5, 9.4), "2>3": (11, 23), "1>3": (19.5, 19.5)}
    assert told(network, "0.25 × length + 0.1 × toll")


def test_costs_that_are_time_alone_get_none(tmp_path):
    network = town(tmp_path, lambda *_: 0)
    assert costs(network) == {"1>2": (6, 6.9), "2>3": (5, 17), "1>3": (12, 12)}
    assert not told(network, "toll")


def test_costs_that_no_prices_explain_get_a_warning(tmp_path):
    network = town(tmp_path, lambda *_: 3)
    assert costs(network)["1>3"] == (12, 15)
    assert told(network, "Warning", "too wide")


def test_the_published_price_of_a_mile_in_chicago(shared):
    assert told(read(shared / "data" / "cities" / "ChicagoSketch_net.tntp", root=1), "0.04 × length")


def test_a_closed_link_is_dropped_and_told():
    network = read(INPUTS / "closed_net.tntp", spread=0)
    assert costs(network) == {"1>2": (6, 6), "2>3": (4, 4)}
    assert told(network, "closed", "line 6")


def test_trips_are_no_network():
    with pytest.raises(InputError, match=r"line 5: .*trips.*not a network"):
        read(INPUTS / "trips_net.tntp")
