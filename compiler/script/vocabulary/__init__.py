"""The content, grouping and device statements: what each is for, and the values and attributes that it takes.

The compiler checks templates against this, and help and completion are made from it.
"""

from collections.abc import Mapping

from receiptc.compiler.script.vocabulary import content, devices, graphics, job, pages
from receiptc.compiler.script.vocabulary.look import LOOK
from receiptc.compiler.script.vocabulary.words import Form

FORMS: Mapping[str, Form] = {**job.FORMS, **content.FORMS, **graphics.FORMS, **pages.FORMS, **devices.FORMS}

__all__ = ["FORMS", "LOOK"]
