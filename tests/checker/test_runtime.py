"""Compiles and runs runtime_check.ml."""

import shutil

from harness import SOURCE, Case, main


class Runtime(Case):
    def test_against_zarith(self):
        for source in "proofs/checker/driver/runtime.ml", "tests/checker/runtime_check.ml":
            shutil.copy(SOURCE / source, self.folder)
        self.run_program("ocamlfind", "ocamlopt", "-package", "zarith", "-linkpkg", "runtime.ml",
                         "runtime_check.ml", "-o", "check", status=(0, ))
        self.run_program(self.folder / "check", status=(0, ))


if __name__ == "__main__":
    main()
