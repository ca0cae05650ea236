package netfile_test

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/binary"
	"encoding/xml"
	"io"
	"os"
	"strings"
	"testing"
)

// A rawMap is OpenStreetMap's data as it is. Its readers share nothing with the package's.
type (
	rawMap struct {
		Nodes     []rawElement `xml:"node"`
		Ways      []rawElement `xml:"way"`
		Relations []rawElement `xml:"relation"`
	}
	rawElement struct {
		ID      int64       `xml:"id,attr"`
		Lon     float64     `xml:"lon,attr"`
		Lat     float64     `xml:"lat,attr"`
		Tags    []rawTag    `xml:"tag"`
		Refs    []rawMember `xml:"nd"`
		Members []rawMember `xml:"member"`
	}
	rawTag struct {
		K string `xml:"k,attr"`
		V string `xml:"v,attr"`
	}
	rawMember struct {
		Ref  int64  `xml:"ref,attr"`
		Type string `xml:"type,attr"`
		Role string `xml:"role,attr"`
	}
)

// tag returns the value of the first of the keys that e has.
func (e *rawElement) tag(keys ...string) string {
	for _, key := range keys {
		for _, t := range e.Tags {
			if t.K == key {
				return t.V
			}
		}
	}
	return ""
}

func readRaw(t testing.TB, path string) (m rawMap) {
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := os.ReadFile(path)
	if check(err); strings.HasSuffix(path, ".gz") {
		r, err := gzip.NewReader(bytes.NewReader(data))
		check(err)
		check(xml.NewDecoder(r).Decode(&m))
		return m
	}
	for len(data) > 0 {
		end := 4 + binary.BigEndian.Uint32(data)
		header := decode(data[4:end])
		r, err := zlib.NewReader(bytes.NewReader(decode(data[end:][:header.numbers(3)[0]])[3][0]))
		check(err)
		block, err := io.ReadAll(r)
		if check(err); string(header[1][0]) == "OSMData" {
			m.addBlock(decode(block))
		}
		data = data[int64(end)+header.numbers(3)[0]:]
	}
	return m
}

// fields are those of a message by number, each as its bytes.
type fields map[uint64][][]byte

func decode(b []byte) fields {
	f := fields{}
	for len(b) > 0 {
		key, n := binary.Uvarint(b)
		size, k := binary.Uvarint(b[n:])
		if b = b[n:]; key&7 == 2 {
			b, k = b[k:], int(size)
		}
		f[key>>3], b = append(f[key>>3], b[:k]), b[k:]
	}
	return f
}

func (f fields) numbers(field uint64) (all []int64) {
	for b := bytes.Join(f[field], nil); len(b) > 0; {
		x, n := binary.Uvarint(b)
		all, b = append(all, int64(x)), b[n:]
	}
	return all
}

func (f fields) sums(field uint64) []int64 {
	all, sum := f.numbers(field), int64(0)
	for i, x := range all {
		sum += x>>1 ^ -(x & 1)
		all[i] = sum
	}
	return all
}

func (m *rawMap) addBlock(block fields) {
	words := decode(block[1][0])[1]
	element := func(f fields) rawElement {
		e := rawElement{ID: f.numbers(1)[0]}
		for i, key := range f.numbers(2) {
			e.Tags = append(e.Tags, rawTag{string(words[key]), string(words[f.numbers(3)[i]])})
		}
		return e
	}
	for _, b := range block[2] {
		group := decode(b)
		for _, b := range group[2] {
			dense := decode(b)
			lats, lons, tags := dense.sums(8), dense.sums(9), dense.numbers(10)
			for i, id := range dense.sums(1) {
				e := rawElement{ID: id, Lon: float64(lons[i]) / 1e7, Lat: float64(lats[i]) / 1e7}
				for ; len(tags) > 0 && tags[0] != 0; tags = tags[2:] {
					e.Tags = append(e.Tags, rawTag{string(words[tags[0]]), string(words[tags[1]])})
				}
				m.Nodes, tags = append(m.Nodes, e), tags[min(1, len(tags)):]
			}
		}
		for _, b := range group[3] {
			e := element(decode(b))
			for _, ref := range decode(b).sums(8) {
				e.Refs = append(e.Refs, rawMember{Ref: ref})
			}
			m.Ways = append(m.Ways, e)
		}
		for _, b := range group[4] {
			f := decode(b)
			e, roles, kinds := element(f), f.numbers(8), f.numbers(10)
			for i, ref := range f.sums(9) {
				e.Members = append(e.Members, rawMember{ref, list("node", "way", "relation")[kinds[i]], string(words[roles[i]])})
			}
			m.Relations = append(m.Relations, e)
		}
	}
}
