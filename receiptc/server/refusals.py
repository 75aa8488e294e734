"""The error that becomes an HTTP answer."""

from collections.abc import Mapping

from receiptc.core.errors import Diagnostic


class Refusal(Exception):
    """A request that was not carried out. `status` is the HTTP status of the answer."""

    def __init__(self, status: int, message: str, hint: str = "", headers: Mapping[str, str] | None = None) -> None:
        super().__init__(status, message, hint, headers)
        self.status = status
        self.headers = dict(headers or {})
        self.diagnostic = Diagnostic(message, hint=hint, severity="error")

    @classmethod
    def of(cls, status: int, diagnostic: Diagnostic) -> "Refusal":
        """A refusal that keeps a diagnostic's place."""
        refusal = cls(status, diagnostic.message)
        refusal.diagnostic = diagnostic
        return refusal
