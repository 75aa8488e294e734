"""The print server behind `receiptc serve`. docs/server.md describes its routes and its promises."""
