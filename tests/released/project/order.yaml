rows:
  - name: NO
    price: 3.10
