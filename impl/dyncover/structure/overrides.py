"""What a user's class does in another way than ours."""

from dyncover_spec.logic.reader import is_users

_LIBRARY = ("builtins", "abc", "typing")
_GIVEN = ("__dict__", "__weakref__", "__annotate__", "__annotate_func__", "__subclasshook__")


def replaced_members(algorithm: type) -> list[str]:
    """The methods of ours that a user has overridden or patched, and any special one."""
    kinds = [x for x in algorithm.__mro__ if x.__module__ not in _LIBRARY]
    ours = {name for kind in kinds if not is_users(kind) for name in vars(kind)}
    found = set()
    for name, member in (x for kind in kinds for x in vars(kind).items()):
        inner = getattr(member, "__func__", getattr(member, "fget", member))
        is_code = callable(inner) or hasattr(member, "__get__")
        if is_code and is_users(inner) and (name in ours or name.startswith("__")):
            found.add(name)
    return sorted(found.difference(_GIVEN))
