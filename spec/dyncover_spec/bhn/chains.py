"""Section 8: chains of dirty nodes are short, hence Theorem 6.4 as a count of steps."""

from dyncover_spec.bhn.activations import minds_gain
from dyncover_spec.bhn.parameters import Constants, longest_chain, most_work
from dyncover_spec.bhn.views import (
    LINK,
    PIVOT,
    RESPONSE,
    WORK,
    Link,
    Node,
    Pivot,
    Response,
    State,
    Work,
)
from dyncover_spec.statements import statement

_LIGHT_STATES = (State.UP_B, State.DOWN)


def down_level(node: Node) -> int:
    """Equation 19: ℓ*."""
    return node.level - 1 if node.down_marks > 0 else node.level


@statement("bhn.claim-8.5", PIVOT, given=lambda c, p: p.move.rising and p.other_after.dirty)
def pivot_up_dirties_no_higher(c: Constants, pivot: Pivot) -> bool:
    """A node dirtied as a shadow-level rises from j has down-level at most j, in UP-B or DOWN."""
    other = pivot.other_after
    return down_level(other) <= pivot.move.before.shadow and other.state in _LIGHT_STATES


@statement("bhn.claim-8.6", PIVOT, given=lambda c, p: not p.move.rising and p.other_after.dirty)
def pivot_down_dirties_lower(c: Constants, pivot: Pivot) -> bool:
    """A node dirtied as a shadow-level drops to j has down-level below j."""
    return down_level(pivot.other_after) < pivot.move.before.shadow - 1


@statement(
    "bhn.lemma-8.2", RESPONSE, given=lambda c, r: r.dirtied > 0 and minds_gain(r.before.state)
)
def heavy_node_dirties_no_higher(c: Constants, response: Response) -> bool:
    """Fixing an UP or DOWN-B node dirties only an UP-B or DOWN node of no greater down-level."""
    other = response.neighbour
    return down_level(other) <= down_level(response.before) and other.state in _LIGHT_STATES


@statement(
    "bhn.lemma-8.3", RESPONSE, given=lambda c, r: r.dirtied > 0 and r.before.state in _LIGHT_STATES
)
def light_node_dirties_lower(c: Constants, response: Response) -> bool:
    """Fixing an UP-B or DOWN node dirties only a node of smaller down-level."""
    return down_level(response.neighbour) < down_level(response.before)


@statement("bhn.corollary-8.4", RESPONSE, given=lambda c, response: response.dirtied > 0)
def dirt_never_climbs(c: Constants, response: Response) -> bool:
    """Fixing a node dirties no node of greater down-level."""
    return down_level(response.neighbour) <= down_level(response.before)


@statement("bhn.lemma-8.1", LINK, given=lambda c, link: link.position > 2)
def two_links_descend(c: Constants, link: Link) -> bool:
    """Every two calls along a chain, the down-level drops."""
    return link.down_level < link.down_level_two_back


@statement("bhn.theorem-6.4", LINK)
def chain_is_short(c: Constants, link: Link) -> bool:
    """A chain has at most 2 (L − K + 1) calls of FIX-DIRTY-NODE."""
    return link.position <= longest_chain(c)


@statement("bhn.theorem-6.4", WORK)
def update_takes_few_steps(c: Constants, work: Work) -> bool:
    """An update has at most 2β² rounds, a short chain for each, and β⁵L pivots for each call."""
    most = Work(*most_work(c))
    return work.rounds <= most.rounds and work.fixes <= most.fixes and work.probes <= most.probes


LINK.sometimes("chain.two-links", lambda c, link: link.position == 2)
LINK.sometimes("chain.three-links", lambda c, link: link.position == 3)
