"""A small study whose names mean something to a spreadsheet, a browser, Typst or a file system."""

from tests.samples import study_of

NAMES = ["Дністровська ГЕС: ґ, є, ї", "=1+1", "<b>x</b>", '#include "x"', "$a$", "*b*", "../x"]
TITLE = '=1+1 <b>x</b> #include "x" $a$ *b* ../x Київ'
STUDY = study_of(
    {
        f"key_{index}": {"name": name, "consequence_class": "II", "prior": 1.37e-4 * (index + 1)}
        | ({"downstream": f"key_{index + 1}", "induced": 0.3} if name != NAMES[-1] else {})
        for index, name in enumerate(NAMES)
    },
    title=TITLE,
    origins={"dams.key_0.prior": {"origin": "assumed", "note": "A guess."}},
)
