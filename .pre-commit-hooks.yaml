- id: receiptc-fmt
  name: receiptc fmt
  description: Gives receipt templates their usual form.
  entry: receiptc fmt
  language: python
  files: \.rcpt$

- id: receiptc-check
  name: receiptc check
  description: Compiles receipt templates, each with the sample data beside it, and reports all that is wrong.
  entry: receiptc check --allow-no-data
  language: python
  files: \.rcpt$
