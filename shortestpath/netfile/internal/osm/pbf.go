package osm

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// The limits of the PBF format, https://wiki.openstreetmap.org/wiki/PBF_Format.
// The numbers of the fields below are those of its fileformat.proto and
// osmformat.proto.
const (
	maxBlobHeader = 64 << 10
	maxBlob       = 32 << 20
)

var errHistory = errors.New("this is a history file; take a snapshot with: osmium time-filter FILE -o map.osm.pbf")

const repack = "rewrite it with: osmium cat FILE -o map.osm.pbf"

type pbfReader struct {
	wire
	*extract
	in               *text.Input
	packed, unpacked int64
	blob, block      bytes.Buffer

	// Of the current block.
	strings              []string
	granularity          int64
	latOffset, lonOffset int64

	lists [11][]int64 // the repeated fields of the current element, by number
	tags  roads.Tags
}

func (x *extract) readPBF(in *text.Input) error {
	r := &pbfReader{extract: x, in: in}
	for r.err == nil {
		var size uint32
		if err := binary.Read(in.Stream, binary.BigEndian, &size); err == io.EOF {
			break
		} else if err != nil {
			return err
		}
		var kind string
		var blobSize uint64
		for number, f := range r.fields(r.read(uint64(size), maxBlobHeader)) {
			switch number {
			case 1:
				kind = string(f.bytes)
			case 3:
				blobSize = f.value
			}
		}
		switch blob := r.read(blobSize, maxBlob); kind {
		case "OSMHeader":
			r.header(r.unpack(blob))
		case "OSMData":
			r.data(r.unpack(blob))
		case "":
			r.fail(errDamaged)
		}
	}
	return r.err
}

func (r *pbfReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *pbfReader) tooLarge(size, most uint64) bool {
	if size > most {
		r.fail(fmt.Errorf("a block of %d bytes is larger than the format's limit of %d", size, most))
	}
	return r.err != nil
}

// read returns the next bytes of the file. They take memory only as they arrive.
func (r *pbfReader) read(size, most uint64) []byte {
	if r.blob.Reset(); r.tooLarge(size, most) {
		return nil
	}
	n, err := io.CopyN(&r.blob, r.in.Stream, int64(size))
	if r.packed += n; err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	r.fail(err)
	return r.blob.Bytes()
}

// unpack returns the block in a Blob.
func (r *pbfReader) unpack(blob []byte) (block []byte) {
	for number, f := range r.fields(blob) {
		switch number {
		case 1:
			block = f.bytes
		case 2:
			r.tooLarge(f.value, maxBlob)
		case 3:
			r.block.Reset()
			z, err := zlib.NewReader(bytes.NewReader(f.bytes))
			if err == nil {
				_, err = r.block.ReadFrom(io.LimitReader(z, maxBlob+1))
			}
			if err != nil {
				r.fail(fmt.Errorf("%w: %v", errDamaged, err))
			}
			block = r.block.Bytes()
			r.tooLarge(uint64(len(block)), maxBlob)
			r.unpacked += int64(len(block))
			r.fail(r.in.Limits.Unpacked(r.unpacked, r.packed))
		case 4, 5, 6, 7:
			r.fail(errors.New("the blocks are packed with something other than zlib; " + repack))
		}
	}
	const decoded = 16 // bytes, at most, for one of the block
	r.fail(r.in.Limits.Memory.Check(decoded * len(block)))
	return block
}

func (r *pbfReader) header(block []byte) {
	for number, f := range r.fields(block) {
		switch required := string(f.bytes); {
		case number != 4:
		case required == "HistoricalInformation":
			r.fail(errHistory)
		case !slices.Contains([]string{"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"}, required):
			r.fail(fmt.Errorf("the file needs the feature %s; %s", text.Quote(required), repack))
		}
	}
}

// data reads a PrimitiveBlock, whose settings may follow its groups.
func (r *pbfReader) data(block []byte) {
	r.strings, r.granularity, r.latOffset, r.lonOffset = r.strings[:0], 100, 0, 0
	for number, f := range r.fields(block) {
		switch number {
		case 1:
			for _, s := range r.fields(f.bytes) {
				r.strings = append(r.strings, string(s.bytes))
			}
		case 17:
			r.granularity = int64(f.value)
		case 19:
			r.latOffset = int64(f.value)
		case 20:
			r.lonOffset = int64(f.value)
		}
	}
	for number, group := range r.fields(block) {
		if number != 2 {
			continue
		}
		for kind, f := range r.fields(group.bytes) {
			r.element(kind, f.bytes)
		}
	}
}

// element reads a Node, DenseNodes, Way or Relation.
func (r *pbfReader) element(kind uint64, message []byte) {
	const (
		node, dense, way, relation = 1, 2, 3, 4
		id, keys, values           = 1, 2, 3
	)
	l := &r.lists
	for i := range l {
		l[i] = l[i][:0]
	}
	for number, f := range r.fields(message) {
		if number <= values || 8 <= number && number <= 10 {
			l[number] = r.numbers(l[number], f)
		}
	}
	if kind > relation || r.err != nil {
		return
	}
	if len(l[keys]) != len(l[values]) || kind != dense && len(l[id]) != 1 {
		r.fail(errDamaged)
		return
	}
	r.tags = r.tags[:0]
	for i, key := range l[keys] {
		r.addTag(key, l[values][i])
	}
	switch kind {
	case node:
		r.nodesAt(sum(l[id]), sum(l[8]), sum(l[9]), nil)
	case dense:
		r.nodesAt(sum(l[id]), sum(l[8]), sum(l[9]), l[10])
	case way:
		r.addWay(l[id][0], sum(l[8]), r.tags)
		if r.tags = r.tags[:0]; len(l[9]) > 0 { // LocationsOnWays
			r.nodesAt(l[8], sum(l[9]), sum(l[10]), nil)
		}
	case relation:
		const isWay = 1
		var members []member
		for i, id := range sum(l[9]) {
			if len(l[8]) != len(l[9]) || len(l[10]) != len(l[9]) || uint64(l[8][i]) >= uint64(len(r.strings)) {
				r.fail(errDamaged)
				return
			} else if l[10][i] <= isWay {
				members = append(members, member{id, l[10][i] == isWay, r.strings[l[8][i]]})
			}
		}
		r.addRelation(r.tags, members)
	}
}

// nodesAt adds nodes. Their tags are pairs of strings, with a 0 after each node.
func (r *pbfReader) nodesAt(ids, lats, lons, tags []int64) {
	if len(lats) != len(ids) || len(lons) != len(ids) {
		r.fail(errDamaged)
		return
	}
	for i, id := range ids {
		for ; len(tags) > 1 && tags[0] != 0; tags = tags[2:] {
			r.addTag(tags[0], tags[1])
		}
		degrees := func(offset, x int64) float64 { return (float64(offset) + float64(r.granularity)*float64(x)) / 1e9 }
		r.addNode(id, geo.Point{X: degrees(r.lonOffset, lons[i]), Y: degrees(r.latOffset, lats[i])}, r.tags)
		tags, r.tags = tags[min(1, len(tags)):], r.tags[:0]
	}
}

func (r *pbfReader) addTag(key, value int64) {
	if min(key, value) < 0 || max(key, value) >= int64(len(r.strings)) {
		r.fail(errDamaged)
		return
	}
	r.tags = append(r.tags, roads.Tag{Key: r.strings[key], Value: r.strings[value]})
}
