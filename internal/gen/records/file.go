// Package records keeps a table's residues modulo its CRT primes, one record for
// each prime, in memory or in a file.
//
// A file is a header of HeaderSize bytes and then one slot for each prime of its
// range. The header is the line "dmpdb records 1", a line of JSON, and zero bytes.
// A slot is a record and its checksum: the CRC-32C of the header's fingerprint, the
// prime's number as 8 bytes and the record, then its complement, all little-endian.
// A slot whose checksum fails counts as empty, so a file is valid however a write
// ends. Every writer puts the same bytes in the same place, so writers need no lock.
package records

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
)

const (
	// HeaderSize is the offset of the first slot.
	HeaderSize   = 1024
	magic        = "dmpdb records 1\n"
	checksumSize = 8
)

// ErrNotRecords marks a file without a valid header.
var ErrNotRecords = errors.New("not a file of dmpdb's records")

// Header says whose records a file holds.
type Header struct {
	Q     int    `json:"q"`
	Level string `json:"level"`
	// Fingerprint is that of the plan: equal fingerprints mean equal records.
	Fingerprint string `json:"fingerprint"`
	RecordSize  int    `json:"record_size"`
	// The file has slots for the primes from First up to, but not including, End.
	First int `json:"first"`
	End   int `json:"end"`
}

// File is a file of records. It is safe for concurrent use, by several processes too.
type File struct {
	Header
	file *os.File
}

// Create opens path for the records that header describes. Those already there stay.
func Create(path string, header Header) (*File, error) {
	line, err := json.Marshal(header)
	if err != nil {
		return nil, err
	}
	block := make([]byte, HeaderSize)
	copy(block, magic+string(line)+"\n")
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	if _, err := file.WriteAt(block, 0); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &File{header, file}, nil
}

// Open opens path for reading.
func Open(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f, block := &File{file: file}, make([]byte, HeaderSize)
	if _, err := file.ReadAt(block, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, errors.Join(err, file.Close())
	}
	line, ok := bytes.CutPrefix(bytes.TrimRight(block, "\x00"), []byte(magic))
	if !ok || json.Unmarshal(line, &f.Header) != nil || f.RecordSize < 1 || f.First < 0 || f.End < f.First {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, ErrNotRecords), file.Close())
	}
	return f, nil
}

func (f *File) offset(prime int) int64 {
	return HeaderSize + int64(prime-f.First)*int64(f.RecordSize+checksumSize)
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum is never zero, which is what a hole in the file reads as.
func (f *File) checksum(prime int, record []byte) uint64 {
	sum := crc32.Checksum(binary.LittleEndian.AppendUint64([]byte(f.Fingerprint), uint64(prime)), castagnoli)
	sum = crc32.Update(sum, castagnoli, record)
	return uint64(sum) | uint64(^sum)<<32
}

// Write puts the record of a prime in its slot.
func (f *File) Write(prime int, record []byte) error {
	if _, err := f.file.WriteAt(record, f.offset(prime)); err != nil {
		return err
	}
	_, err := f.file.WriteAt(binary.LittleEndian.AppendUint64(nil, f.checksum(prime, record)), f.offset(prime+1)-checksumSize)
	return err
}

// Read fills record from the slot of a prime, and reports whether it was there, intact.
func (f *File) Read(prime int, record []byte) (bool, error) {
	var trailer [checksumSize]byte
	_, err := f.file.ReadAt(trailer[:], f.offset(prime+1)-checksumSize)
	sum := binary.LittleEndian.Uint64(trailer[:])
	if errors.Is(err, io.EOF) || err == nil && sum == 0 {
		return false, nil
	}
	if err == nil {
		err = f.readPart(record, prime, 0)
	}
	return err == nil && sum == f.checksum(prime, record), err
}

// readPart reads from inside a record that is known to be there.
func (f *File) readPart(dst []byte, prime, offset int) error {
	_, err := f.file.ReadAt(dst, f.offset(prime)+int64(offset))
	return err
}

// Sync returns once what was written would survive a power cut.
func (f *File) Sync() error { return f.file.Sync() }

// Close closes the file without syncing it.
func (f *File) Close() error { return f.file.Close() }
