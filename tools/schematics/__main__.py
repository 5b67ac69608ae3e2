from schematics import layouts, netlist
from schematics.sheet import Sheet


def files() -> dict[str, str]:
    """The text of each file that is made from the netlists, by its path in their folder."""
    circuits = netlist.read()
    made = {"parts.csv": netlist.parts_list(circuits)}
    for name, circuit in circuits.items():
        sheet = Sheet(circuit)
        getattr(layouts, name)(sheet)
        made[f"schematics/{name}.svg"] = sheet.svg()
    return made


if __name__ == "__main__":
    for path, text in files().items():
        (netlist.FOLDER / path).write_text(text, encoding="utf-8")
