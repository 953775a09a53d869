"""What a user's class does in another way than ours."""

import inspect

from dyncover_spec.common.ownership import is_users

_LIBRARY = ("builtins", "abc", "typing")
_GIVEN = ("__dict__", "__weakref__", "__annotate__", "__annotate_func__", "__subclasshook__")


def replaced_members(algorithm: type) -> list[str]:
    """The methods of ours that a user has overridden, borrowed or patched, and any special one."""
    kinds = [x for x in algorithm.__mro__ if x.__module__ not in _LIBRARY]
    ours, found = next(x for x in kinds if not is_users(x)), []
    for name in {name for kind in kinds for name in vars(kind)}.difference(_GIVEN):
        member, usual = (inspect.getattr_static(x, name, None) for x in (algorithm, ours))
        inner = getattr(member, "__func__", getattr(member, "fget", member))
        is_code = callable(inner) or hasattr(member, "__get__") or callable(usual)
        is_known = usual is not None or name.startswith("__")
        is_patched = is_users(inner) and not inspect.ismemberdescriptor(member)
        if is_code and is_known and (member is not usual or is_patched):
            found.append(name)
    return sorted(found)
