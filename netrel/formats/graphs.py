"""What the readers of graphs share."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from netrel.errors import Fault, suggestion
from netrel.schema.explanations import unknown_field


def fill_link_ids(links: list[dict[str, Any]]) -> None:
    """Name each link that has no id after its ends."""
    taken = {str(link["id"]) for link in links if "id" in link}
    uses: Counter[str] = Counter()
    for link in links:
        while "id" not in link:
            stem = f"{link['from_node']}{'>' if link.get('directed') is True else '-'}{link['to_node']}"
            uses[stem] += 1
            name = stem if uses[stem] == 1 else f"{stem}#{uses[stem]}"
            if name not in taken:
                taken.add(name)
                link["id"] = name


def unmatched_mappings(
    mapping: Mapping[str, str], fields: list[str], present: Collection[object], option: str
) -> Iterator[Fault]:
    """Yield a fault for each entry that names no field, or an attribute that nothing has."""
    for name, key in mapping.items():
        if name not in fields:
            yield Fault(unknown_field(name, list(dict.fromkeys(fields))), (option,))
        elif key not in present:
            yield Fault(f"no node or edge has the attribute {key!r}{suggestion(key, map(str, present))}", (option,))
