"""The size of a verdict on a scheme, which is known before any work is done.

A verdict asks one *question* for each edge, for each demand, and for each pair of an observer and a
secret. Each question is about a *view*: the edges that someone hears and the inputs that they hold.
"""

from math import comb

from ...general.setting import Setting


def question_count(setting: Setting) -> int:
    """Count the questions of a verdict."""
    demands = sum(map(len, setting.demands.values()))
    return len(setting.graph.edges) + demands + setting.observer_count * len(setting.secrets)


def edges_heard(setting: Setting) -> int:
    """Add up the edges in the views of all the questions. Where groups overlap, it is too high."""
    graph = setting.graph
    by_tails = sum(len(graph.into[tail]) for tail, _, _ in graph.edges)
    by_demands = sum(len(graph.into[node]) * len(forms) for node, forms in setting.demands.items())
    by_coalitions = sum(len(graph.into[node]) for nodes in setting.coalitions for node in nodes)
    by_observers = _edges_tapped(setting) + by_coalitions
    return by_tails + by_demands + by_observers * len(setting.secrets)


def _edges_tapped(setting: Setting) -> int:
    tapping = setting.tapping
    if not tapping.size:
        return 0
    sets_with_a_group = comb(len(tapping.groups) - 1, tapping.size - 1)
    return sets_with_a_group * sum(len(group.edges) for group in tapping.groups)
