"""The pieces of Word's XML that python-docx has no words for."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn


def element(tag: str, *children: Any, **attributes: str) -> Any:
    prefix = tag.partition(":")[0]
    made = OxmlElement(tag, {qn(f"{prefix}:{name}"): value for name, value in attributes.items()})
    made.extend(children)
    return made


def text(tag: str, words: str) -> Any:
    made = element(tag)
    made.text = words
    made.set(qn("xml:space"), "preserve")
    return made


def field(paragraph: Any, instruction: str, shown: str) -> Any:
    """Returns its element, which stands at the paragraph's end."""
    made = element("w:fldSimple", paragraph.add_run(shown).element, instr=instruction)
    paragraph._p.append(made)
    return made
