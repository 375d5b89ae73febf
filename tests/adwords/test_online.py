import pytest

from verify.adwords.engine.experiment import Experiment
from verify.adwords.online import OnlineGPG
from verify.adwords.readers import read_instance
from verify.adwords.rules import resolve_rule
from verify.kernel.errors import InputError


@pytest.mark.parametrize("rule", ["exponential", "ladder"])
@pytest.mark.parametrize("seed", range(5))
def test_one_query_at_a_time_is_the_simulators_first_trial(root, rule, seed):
    instance = read_instance(root / "examples/bids.csv", root / "examples/queries.txt")
    names = instance.advertisers
    gpg, left = OnlineGPG(names, rule=rule, seed=seed), dict(zip(names, instance.market.budgets, strict=True))
    winners = {}
    for t, entries in enumerate(instance.market.arrivals):
        bids = {names[i]: bid for i, bid in entries}
        if winner := gpg.choose(bids):
            winners[t], left[winner] = winner, left[winner] - bids[winner]
            if left[winner] <= 0:
                gpg.exhausted(winner)
    matches = Experiment(instance, rule=resolve_rule(rule=rule), seed=seed).matches(0)
    assert winners == {match.arrival: names[match.advertiser] for match in matches}
    assert min(left.values()) <= 0


def test_a_tie_goes_to_the_first_advertiser(tmp_path):
    (tmp_path / "flat.json").write_text('{"pieces": [[1, 1, 1]]}')
    assert OnlineGPG("ab", rule=tmp_path / "flat.json").choose({"b": 0.1, "a": "1/10"}) == "a"


@pytest.mark.parametrize(("bids", "message"), [({"c": 1}, "no advertiser 'c'"), ({"a": -1}, "is negative")])
def test_bad_bids(bids, message):
    with pytest.raises(InputError, match=message):
        OnlineGPG("ab").choose(bids)
