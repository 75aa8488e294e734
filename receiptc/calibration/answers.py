"""Asks the owner about a slip, and keeps each answer in a file, so that an interrupted run can go on."""

import hashlib
import json
from pathlib import Path
from typing import Protocol

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.core.source import read_text
from receiptc.pipeline.output import write_file

AGAIN, NOT_SURE = "again", "?"


class Owner(Protocol):
    """The person at the printer."""

    def hand(self, slip: bytes) -> None:
        """Prints a slip for them."""

    def tell(self, sentence: str) -> None: ...

    def ask(self, question: str) -> str: ...


class Journal:
    """The answers so far, for the printer at one address."""

    def __init__(self, path: Path, to: str) -> None:
        self.path = path
        self._to = to
        self.answers: dict[str, str] = {}

    def read(self) -> str:
        """Takes in the answers of an earlier run, and tells the address that they were given for."""
        try:
            stored = json.loads(read_text(self.path, DEFAULT_LIMITS))
            answers, to = stored["answers"], stored["to"]
            is_ours = all(isinstance(text, str) for text in (to, *answers.values()))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            is_ours = False
        if not is_ours:
            raise ReceiptError(
                "this file is needed for the answers, but holds something else",
                Location(str(self.path)),
                "remove it, or name another profile with -o",
            )
        self.answers = answers
        return str(to)

    def save(self) -> None:
        write_file(self.path, json.dumps({"to": self._to, "answers": self.answers}, indent=2).encode())

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)


class Dialogue:
    """Prints a slip only when a question about it has no answer yet."""

    def __init__(self, owner: Owner, journal: Journal) -> None:
        self._owner = owner
        self._journal = journal
        self._in_hand = b""
        self._introduction = ""

    def introduce(self, sentence: str) -> None:
        """Has a sentence said before the next question, unless that has been answered before."""
        self._introduction = sentence

    def tell(self, sentence: str) -> None:
        self._owner.tell(sentence)

    def forget(self) -> None:
        """Drops the answers that have led to a dead end, so that the next run asks anew."""
        self._journal.answers.clear()

    def ask(self, slip: bytes, question: str) -> str:
        """The answer in lower case, without blanks around it."""
        # The slip is part of the key, so an answer never counts for another profile or version.
        key = hashlib.sha256(slip + question.encode()).hexdigest()[:16]
        introduction, self._introduction = self._introduction, ""
        if key in self._journal.answers:
            return self._journal.answers[key]
        if introduction:
            self._owner.tell(introduction)
        if slip != self._in_hand:
            self._owner.hand(slip)
            self._in_hand = slip
        while (answer := self._owner.ask(question).strip().lower()) == AGAIN:
            self._owner.hand(slip)
        self._journal.answers[key] = answer
        self._journal.save()
        return answer
