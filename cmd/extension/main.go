//go:build extension

// Command extension is the loadable SQLite extension with the poly_* functions.
// `make extension` builds it as a shared library. It links no SQLite of its own:
// glue.c calls the one that loads it.
package main

// #include "glue.h"
import "C"

import (
	"context"
	"fmt"
	"sync"
	"unsafe"

	"dmpdb/internal/store/sqlfunc"
)

func main() {}

// The host may call from any thread.
var sessions = sync.Pool{New: func() any { return new(sqlfunc.Session) }}

//export dmpdbRegister
func dmpdbRegister(db unsafe.Pointer) C.int {
	for index, f := range sqlfunc.Functions {
		if status := C.glue_create(db, cString(f.Name+"\x00"), C.int(f.Arity), C.int(index)); status != 0 {
			return status
		}
	}
	return 0
}

//export dmpdbCall
func dmpdbCall(call unsafe.Pointer, index C.int, values *C.glue_value) {
	f := sqlfunc.Functions[index]
	// A panic would end the host.
	defer func() {
		if cause := recover(); cause != nil {
			fail(call, fmt.Errorf("%s: internal error: %v", f.Name, cause))
		}
	}()
	args := make([]any, f.Arity)
	for n, value := range unsafe.Slice(values, f.Arity) {
		args[n] = goValue(value)
	}
	session := sessions.Get().(*sqlfunc.Session)
	result, err := session.Call(context.Background(), f, args...)
	sessions.Put(session)
	if err != nil {
		fail(call, err)
	}
	switch v := result.(type) {
	case int64:
		C.glue_integer(call, C.int64_t(v))
	case string:
		C.glue_text(call, cString(v), C.uint64_t(len(v)))
	case []byte:
		C.glue_blob(call, unsafe.Pointer(unsafe.SliceData(v)), C.uint64_t(len(v)))
	}
}

func goValue(value C.glue_value) any {
	switch value.kind {
	case C.GLUE_INTEGER:
		return int64(value.integer)
	case C.GLUE_REAL:
		return float64(value.real)
	case C.GLUE_TEXT:
		return C.GoStringN((*C.char)(value.bytes), value.size)
	case C.GLUE_BLOB:
		return unsafe.Slice((*byte)(value.bytes), value.size)
	}
	return nil
}

func fail(call unsafe.Pointer, err error) { C.glue_error(call, cString(err.Error()+"\x00")) }

// cString lends s to a function that copies it.
func cString(s string) *C.char { return (*C.char)(unsafe.Pointer(unsafe.StringData(s))) }
