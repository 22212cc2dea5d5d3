// Go cannot call through SQLite's table of function pointers, so these do.
#include <stdint.h>

enum { GLUE_NULL, GLUE_INTEGER, GLUE_REAL, GLUE_TEXT, GLUE_BLOB };

// glue_value is an argument. Its bytes are SQLite's, and last for the call.
typedef struct {
	int kind;
	int size;
	int64_t integer;
	double real;
	const void *bytes;
} glue_value;

int glue_create(void *db, const char *name, int arity, int index);

// These set the result of a call, and copy what they are given.
void glue_integer(void *call, int64_t x);
void glue_text(void *call, const char *text, uint64_t size);
void glue_blob(void *call, const void *blob, uint64_t size);
void glue_error(void *call, const char *message);
