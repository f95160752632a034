"""Sorting things into groups."""

from collections import defaultdict
from collections.abc import Callable, Iterable


def grouped_by[K, T](key: Callable[[T], K], things: Iterable[T]) -> defaultdict[K, list[T]]:
    """The things that share each key, in their order. Any other key has an empty list."""
    groups = defaultdict[K, list[T]](list)
    for each in things:
        groups[key(each)].append(each)
    return groups
