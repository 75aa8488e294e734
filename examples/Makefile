# Rebuilds a .bin file when its template, data, includes or images change.
PRINTER ?= epson-tm-t20
RECEIPTC ?= receiptc

build/cafe.bin:

build/%.bin: %.rcpt %.json
	$(RECEIPTC) compile $< -d $*.json -p $(PRINTER) -o $@ --depfile $@.d --strict

-include $(wildcard build/*.d)
