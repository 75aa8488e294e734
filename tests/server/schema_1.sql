BEGIN TRANSACTION;
CREATE TABLE receiptc_devices (
	name TEXT NOT NULL,
	state TEXT NOT NULL,
	detail TEXT NOT NULL,
	checked_at DOUBLE,
	holder TEXT,
	held_until DOUBLE,
	offered TEXT,
	fetched TEXT,
	confirmed_at DOUBLE,
	PRIMARY KEY (name)
);
INSERT INTO "receiptc_devices" VALUES('till','offline','',1.79787267343947076798e+09,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE receiptc_jobs (
	number INTEGER NOT NULL,
	id TEXT NOT NULL,
	device TEXT NOT NULL,
	template TEXT NOT NULL,
	printer TEXT NOT NULL,
	profile_key TEXT NOT NULL,
	state TEXT NOT NULL,
	detail TEXT NOT NULL,
	attempts INTEGER NOT NULL,
	size INTEGER NOT NULL,
	reprint_of TEXT,
	idempotency_key TEXT,
	fingerprint TEXT,
	created_at DOUBLE NOT NULL,
	updated_at DOUBLE NOT NULL,
	erased_at DOUBLE,
	warnings JSON NOT NULL,
	content BLOB,
	PRIMARY KEY (number),
	UNIQUE (id),
	UNIQUE (idempotency_key)
);
INSERT INTO "receiptc_jobs" VALUES(1,'3ec446cf62a4200c5d9d','till','line','wincor-th180','63c11e64de495d77663665158955e7974d7ee1bdea8f5f9fc354e42e798645de','cancelled','',0,12,NULL,'first','0e628b302c39ef7db36b6284994a62260ce234fd099bf1b00e0ec3c45eb68f0e',1.79787267333958816523e+09,1.79787267338515591619e+09,NULL,'[]',X'1B4063616E63656C6C65640A');
INSERT INTO "receiptc_jobs" VALUES(2,'121b84b33a7780e03f56','till','line','wincor-th180','63c11e64de495d77663665158955e7974d7ee1bdea8f5f9fc354e42e798645de','queued','',0,10,NULL,'second','1354b0e533a044aec52cbdfb9f5ee66f0dfe263b6f7e22bb3af1ce23a31a2b02',1.79787267341704225537e+09,1.79787267341704225537e+09,NULL,'[]',X'1B4077616974696E670A');
CREATE TABLE receiptc_schema (
	version INTEGER NOT NULL,
	secret TEXT NOT NULL
);
INSERT INTO "receiptc_schema" VALUES(1,'not a secret');
CREATE INDEX receiptc_jobs_waiting ON receiptc_jobs (state, device, number);
CREATE INDEX receiptc_jobs_aging ON receiptc_jobs (erased_at, updated_at);
COMMIT;
