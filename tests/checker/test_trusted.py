"""docs/verify.md lists every file around the extracted checker, with its true number of lines."""

import re

from harness import SOURCE, Case, main


class Listing(Case):
    def test_the_table(self):
        folder = SOURCE / "proofs/checker"
        text = (SOURCE / "docs/verify.md").read_text()
        listed = {
            name: int(lines)
            for name, lines in re.findall(r"^\| `([\w/.]+)` \| (\d+) \|", text, re.M)
        }
        untrusted = {
            path
            for path in folder.glob("driver/*") if "this file is not trusted" in path.read_text()
        }
        trusted = {folder / "Spec.v", folder / "Extract.v", *folder.glob("driver/*")} - untrusted
        counted = {
            str(path.relative_to(folder)): len(path.read_text().splitlines())
            for path in trusted
        }
        self.assertEqual(listed, counted)
        self.assertIn(f"| In all | {sum(counted.values())} |", text)
        for path in untrusted:
            self.assertIn(f"`driver/{path.name}`", text)


if __name__ == "__main__":
    main()
