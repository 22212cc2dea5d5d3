//go:build extension

#include <sqlite3ext.h>

#include "_cgo_export.h"

SQLITE_EXTENSION_INIT1

enum { MAX_ARITY = 2 };

static glue_value read_value(sqlite3_value *from) {
	glue_value v = {GLUE_NULL};
	switch (sqlite3_value_type(from)) {
	case SQLITE_INTEGER:
		v.kind = GLUE_INTEGER;
		v.integer = sqlite3_value_int64(from);
		break;
	case SQLITE_FLOAT:
		v.kind = GLUE_REAL;
		v.real = sqlite3_value_double(from);
		break;
	case SQLITE_TEXT:
		v.kind = GLUE_TEXT;
		v.bytes = sqlite3_value_text(from);
		break;
	case SQLITE_BLOB:
		v.kind = GLUE_BLOB;
		v.bytes = sqlite3_value_blob(from);
		break;
	}
	if (v.bytes) v.size = sqlite3_value_bytes(from);
	return v;
}

static void dispatch(sqlite3_context *call, int argc, sqlite3_value **argv) {
	glue_value values[MAX_ARITY];
	for (int i = 0; i < argc; i++) values[i] = read_value(argv[i]);
	dmpdbCall(call, (int)(intptr_t)sqlite3_user_data(call), values);
}

int glue_create(void *db, const char *name, int arity, int index) {
	if (arity > MAX_ARITY) return SQLITE_MISUSE;
	return sqlite3_create_function(db, name, arity, SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS,
		(void *)(intptr_t)index, dispatch, 0, 0);
}

void glue_integer(void *call, int64_t x) { sqlite3_result_int64(call, x); }

void glue_text(void *call, const char *text, uint64_t size) {
	sqlite3_result_text64(call, text, size, SQLITE_TRANSIENT, SQLITE_UTF8);
}

void glue_blob(void *call, const void *blob, uint64_t size) { sqlite3_result_blob64(call, blob, size, SQLITE_TRANSIENT); }

void glue_error(void *call, const char *message) { sqlite3_result_error(call, message, -1); }

// SQLite tries this name whatever the file is called.
int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
	(void)error;
	SQLITE_EXTENSION_INIT2(api);
	return dmpdbRegister(db);
}
