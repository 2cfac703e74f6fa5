"""The usual, flood and earthquake load cases of a gravity section, laid out to be checked by hand."""

from ... import notation
from ...methods.loads import Force
from ...methods.stability import Section
from ...models.sections.limit_state import SectionModel
from ...models.sections.load_cases import load_cases
from ..result import Column, Rows, Table


def factors_table(model: SectionModel) -> Table:
    def rows() -> Rows:
        found = []
        for case in load_cases(model):
            for check in case.checks:
                required = {mode: getattr(case.required, mode) for mode in model.modes}
                short = [mode for mode in model.modes if check.factors[mode] < required[mode]]
                pairs = [number for mode in model.modes for number in (float(check.factors[mode]), required[mode])]
                found.append(
                    (
                        case.name,
                        model.joint_name(check.block),
                        *pairs,
                        f"Short in {notation.listing(short)}" if short else "Met",
                    )
                )
        return found

    pairs = [
        Column(label, "number")
        for mode in model.modes
        for label in (f"{mode.capitalize()} factor", f"Required for {mode}")
    ]
    note = (
        "Strengths and other inputs stand at their medians. The required factors are presets until you enter "
        "your norm's."
    )
    return Table(
        "load_cases",
        "Load cases: factors against required values",
        [Column("Case"), Column("Where"), *pairs, Column("Check")],
        rows,
        note,
    )


def stresses_table(model: SectionModel) -> Table:
    def figures(solved: Section) -> list[float]:
        resultant = solved.normal_force, solved.shear_force, solved.resultant_from_toe, solved.contact_length
        return [float(each) for each in (*resultant, solved.heel_stress, solved.toe_stress, solved.pivot_from_toe)]

    def rows() -> Rows:
        return [
            (case.name, model.joint_name(check.block), case.pool_level, case.acceleration, *figures(check.solved))
            for case in load_cases(model)
            for check in case.checks
        ]

    numbers = [
        ("Acceleration", "g"),
        ("Normal force", "kN/m"),
        ("Shear", "kN/m"),
        ("Resultant from toe", "m"),
        ("In contact", "m"),
        ("Heel stress", "kPa"),
        ("Toe stress", "kPa"),
        ("Pivot from toe", "m"),
    ]
    columns = [
        Column("Case"),
        Column("Where"),
        Column("Pool", "level", "m"),
        *(Column(label, "number", unit) for label, unit in numbers),
    ]
    return Table("stresses", "Load cases: resultants and stresses", columns, rows)


def forces_table(model: SectionModel, joint: int = 0) -> Table:
    def row(case: str, force: Force) -> tuple[object, ...]:
        size, moment = float(force.size), float(force.moment)
        sizes = (size, None) if force.vertical else (None, size)
        return (
            case,
            force.name,
            *sizes,
            moment / size if force.vertical else -moment / size,
            moment,
            "tipping" if force.tips else "holding",
        )

    def rows() -> Rows:
        found = []
        for case in load_cases(model):
            solved = case.checks[joint].solved
            forces = [*solved.forces, Force("Uplift", -solved.uplift, solved.uplift_moment, vertical=True)]
            found += [row(case.name, force) for force in forces if abs(force.size) > 1e-9]
            total = float(sum(force.moment for force in forces))
            found.append((case.name, "Sum", float(solved.normal_force), float(solved.shear_force), None, total, None))
        return found

    columns = [
        Column("Case"),
        Column("Force"),
        Column("Down", "number", "kN/m"),
        Column("Downstream", "number", "kN/m"),
    ]
    columns += [Column("Arm", "number", "m"), Column("Moment about the toe", "number", "kN·m/m"), Column("Summed as")]
    title = f"Load cases: every force ({model.joint_name(model.blocks[joint]).lower()})"
    return Table(
        "forces",
        title,
        columns,
        rows,
        "The arm of a vertical force is from the toe, and of a horizontal one from the joint.",
    )
