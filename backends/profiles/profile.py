"""All that is known about a printer model. docs/adding-a-printer.md explains each option."""

from receiptc.compiler.profile import Profile as Profile
