"""From the links of a user's graph or file to directed edges of unit capacity."""

import re
import warnings
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import networkx as nx

from .._arguments import brief, counted, listing, unknown_name
from ..errors import InputError
from .orient import orient

#: Limits on one link's capacity, and on all the edges that the links stand for.
CAPACITY_LIMIT, EDGE_LIMIT = 10**4, 10**6

UnitEdge = tuple[Hashable, Hashable, Hashable]


@dataclass(frozen=True)
class Link:
    """A link with its attributes. ``where`` says, for messages, where a file has it."""

    tail: Hashable
    head: Hashable
    attributes: Mapping[Any, Any] = field(default_factory=dict)
    where: str = ""

    def __str__(self) -> str:
        return f"the link from {brief(self.tail)} to {brief(self.head)}{self.where}"

    def get(self, name: Any) -> Any:
        """Return an attribute, whatever the case of its name, or ``None``."""
        if name in self.attributes:
            return self.attributes[name]
        wanted = str(name).casefold()
        return next(
            (x for key, x in self.attributes.items() if str(key).casefold() == wanted), None
        )


def graph_links(graph: Any) -> tuple[list[Hashable], list[Link], bool]:
    """Return the nodes and the links of a networkx or Sage graph, and whether it is directed."""
    if isinstance(graph, nx.Graph):
        links = [Link(u, v, data) for u, v, data in graph.edges(data=True)]
        return list(graph), links, graph.is_directed()
    if not hasattr(graph, "edge_iterator"):
        raise InputError(f"the graph must be a networkx or Sage graph, not {type(graph).__name__}")
    links = [
        Link(u, v, label if isinstance(label, Mapping) else {"label": label})
        for u, v, label in graph.edges(sort=False)
    ]
    return list(graph), links, graph.is_directed()


def unit_edges(links: Sequence[Link], capacity: Any) -> list[UnitEdge]:
    """Drop the self-loops, and turn each other link into as many edges as its capacity."""
    attribute = "capacity" if capacity is None else capacity
    if capacity is not False and all(link.get(attribute) is None for link in links):
        _no_capacity(capacity, dict.fromkeys(key for link in links for key in link.attributes))
    if loops := [link.tail for link in links if link.tail == link.head]:
        at = listing(dict.fromkeys(loops))
        warnings.warn(f"dropped {counted(len(loops), 'self-loop')}, at {at}", stacklevel=3)
        links = [link for link in links if link.tail != link.head]
    counts = [1 if capacity is False else _capacity(link, attribute) for link in links]
    if sum(counts) > EDGE_LIMIT:
        raise InputError(f"there are {sum(counts):,} edges, above the limit of {EDGE_LIMIT:,}")
    names = [link.get("name") for link in links]
    edges: list[UnitEdge] = []
    for link, name, count in zip(links, names, counts):
        for i in range(1, count + 1):
            unnamed = name is None or name == ""
            edges.append(
                (link.tail, link.head, None if unnamed else f"{name}.{i}" if count > 1 else name)
            )
    return edges


def _no_capacity(picked: Any, known: Collection[Any]) -> None:
    if picked is not None and known:
        raise unknown_name("capacity attribute", picked, known)
    if picked is not None:
        raise InputError(f"no link has a {brief(picked)}, or any other attribute")
    if near := [key for key in known if re.search("capacit|^cap$", str(key), re.IGNORECASE)]:
        advice = "to count parallel edges by it, pass its name as capacity= (--capacity)"
        warnings.warn(f"{brief(near[0])} is ignored; {advice}", stacklevel=4)


def _capacity(link: Link, attribute: Any) -> int:
    value = link.get(attribute)
    if value is None:
        return 1
    text = str(value).strip()
    # Three digits after the mark could be thousands, so they are not taken as decimals.
    numeric = re.fullmatch(r"\+?[0-9]+([.,](?![0-9]{3}$)[0-9]+)?([eE][+-]?[0-9]{1,3})?", text)
    number = Decimal(text.replace(",", ".")) if numeric else None
    if number is not None and number > CAPACITY_LIMIT:
        fault = f"above the limit of {CAPACITY_LIMIT:,}"
    elif number is None or number % 1:
        fault = "which is no whole number of edges"
    else:
        return int(number)
    raise InputError(
        f"{link} has the capacity {brief(value)}, {fault}; "
        "capacity=False (--capacity none) gives each link one edge"
    )


def directed_edges(
    nodes: Sequence[Hashable],
    edges: Sequence[UnitEdge],
    source: Hashable,
    sinks: Iterable[Hashable],
) -> list[UnitEdge]:
    """Give undirected edges their directions."""
    number = {node: i for i, node in enumerate(nodes)}
    links = [(number[u], number[v]) for u, v, _ in edges]
    arcs = orient(len(nodes), links, number[source], [number[sink] for sink in sinks])
    return [(nodes[u], nodes[v], name) for (u, v), (_, _, name) in zip(arcs, edges)]
