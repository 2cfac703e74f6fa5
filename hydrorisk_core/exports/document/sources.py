"""The papers behind the published methods, with all that our extracts of them show."""

SOURCES = (
    "Романчук К. Г., Стефанишин Д. В. (Romanchuk and Stefanyshyn), 2015. Імовірнісне прогнозування сценаріїв поширення "
    "гідродинамічних аварій на каскаді напірних гідроспоруд [Probabilistic prediction of the scenarios by which "
    "dam-break accidents spread along a cascade of water-retaining structures]. The extract does not name its journal.",
    "Романчук К. Г., Стефанишин Д. В. (Romanchuk and Stefanyshyn), 2015. A paper on the reliability of spillways as "
    "systems with incomplete functional redundancy, in a journal's section «Інформаційні ресурси та системи». The "
    "extract shows neither its title nor the journal's.",
    "Екологічна безпека та природокористування [Environmental Safety and Natural Resources], 2009, section 1. A paper "
    "on the upper values of the probabilities of failure of river structures by extreme events that come with floods. "
    "It includes pages 30 to 40. The extract shows neither its title nor its author.",
    "Balabai, 2015. Імовірнісна оцінка надійності бетонних гравітаційних гребель на скельній основі за критерієм "
    "стійкості греблі проти зсуву та перекидання [Probabilistic assessment of the reliability of concrete gravity dams "
    "on rock, by their stability against sliding and overturning]. Kharkiv National University of Civil Engineering "
    "and Architecture. The extract does not name its journal.",
    "A study of hypothetical accidents at the structures that form the front of the Dniester hydro scheme, and of "
    "their probabilities. Part 1, on the method. The extract shows no title, author or year.",
)
