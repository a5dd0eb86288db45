"""Usage: as_released.py BASELINE.abi NOW.abi

Prints NOW.abi as a program built against the baseline sees it: a struct that begins with `size`
loses the fields that lie past its end in the baseline.
"""

import sys
from xml.etree import ElementTree


def sized_structs(tree):
    for struct in tree.iter("class-decl"):
        if struct.findall("data-member[@layout-offset-in-bits='0']/var-decl[@name='size']"):
            yield struct


baseline, now = map(ElementTree.parse, sys.argv[1:])
sizes = {struct.get("name"): int(struct.get("size-in-bits")) for struct in sized_structs(baseline)}
for struct in sized_structs(now):
    size = sizes.get(struct.get("name"))
    if size is not None and size < int(struct.get("size-in-bits")):
        struct.set("size-in-bits", str(size))
        for member in struct.findall("data-member"):
            if int(member.get("layout-offset-in-bits")) >= size:
                struct.remove(member)
print(ElementTree.tostring(now.getroot(), encoding="unicode"))
