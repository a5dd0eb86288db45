"""The package's structs are the headers', as far as they go."""
import ctypes
import re
import subprocess
from pathlib import Path

from bevel import _structs


def test_fields_lie_where_the_compiler_puts_them():
    lines = [f"#include <bevel/{name}.h>" for name in ("bevel", "export", "report")]
    for name, kind in vars(_structs).items():
        if isinstance(kind, type) and ctypes.Structure in kind.__bases__:
            c = "bevel" + re.sub("[A-Z]", lambda match: "_" + match[0].lower(), name)
            for field, _ in kind._fields_:
                place = getattr(kind, field)
                lines.append(f"_Static_assert(offsetof({c}, {field}) == {place.offset} && "
                             f'sizeof (({c} *)0)->{field} == {place.size}, "{c}.{field}");')
    assert len(lines) > 100
    include = Path(__file__).parents[2] / "capi/include"
    subprocess.run(["cc", "-fsyntax-only", "-xc", f"-I{include}", "-"],
                   input="\n".join(lines), text=True, check=True)
