;; The loop of plain-frontier.ts with the queues of queues.ts, step for step. An instance serves one frontier.
(module
  (import "host" "memory" (memory 1 32768 shared))
  ;; Has the ends and weights of a block of 64 nodes filled in.
  (import "host" "fill" (func $fill (param i32)))
  ;; Calls moveQueue with room for so many entries.
  (import "host" "enlarge" (func $enlarge (param i32)))

  ;; The addresses of arrays.
  (global $first (mut i32) (i32.const 0))
  (global $ends (mut i32) (i32.const 0))
  (global $distances (mut i32) (i32.const 0))
  (global $via (mut i32) (i32.const 0))
  (global $dirty (mut i32) (i32.const 0))
  (global $weights (mut i32) (i32.const 0))
  (global $hasWeights (mut i32) (i32.const 0))
  (global $second (mut i32) (i32.const 0))
  (global $hasSecond (mut i32) (i32.const 0))
  ;; 512 buckets, each the offset of its first entry in the pool, or 0.
  (global $ring (mut i32) (i32.const 0))
  ;; These three have entries of 16 bytes: a key, a node, and the next entry's offset or the arc's position.
  (global $candidates (mut i32) (i32.const 0))
  (global $pool (mut i32) (i32.const 0))
  (global $heap (mut i32) (i32.const 0))

  (global $multiplier (mut f64) (f64.const 0))
  (global $width (mut f64) (f64.const 0))
  (global $perKey (mut f64) (f64.const 0))
  (global $floor (mut f64) (f64.const 0))
  (global $horizon (mut f64) (f64.const 0))
  (global $cursor (mut i32) (i32.const 0))
  (global $free (mut i32) (i32.const 0))
  (global $used (mut i32) (i32.const 0))
  (global $capacity (mut i32) (i32.const 0))
  (global $size (mut i32) (i32.const 0))
  (global $inHeap (mut i32) (i32.const 0))
  (global $best (mut f64) (f64.const 0))
  (global $meeting (mut i32) (i32.const -1))

  (func (export "size") (result i32) (global.get $size))
  (func (export "floor") (result f64) (global.get $floor))
  (func (export "best") (result f64) (global.get $best))
  (func (export "meeting") (result i32) (global.get $meeting))

  (func (export "place") (param i32 i32 i32 i32 i32 i32)
    (global.set $first (local.get 0))
    (global.set $ends (local.get 1))
    (global.set $distances (local.get 2))
    (global.set $via (local.get 3))
    (global.set $dirty (local.get 4))
    (global.set $ring (local.get 5))
    (global.set $candidates (i32.add (local.get 5) (i32.const 2048))))

  (func (export "moveQueue") (param $pool i32) (param $capacity i32) (local $heap i32)
    (local.set $heap (i32.add (local.get $pool) (i32.shl (local.get $capacity) (i32.const 4))))
    (memory.copy (local.get $pool) (global.get $pool) (global.get $used))
    (memory.copy (local.get $heap) (global.get $heap) (i32.shl (global.get $inHeap) (i32.const 4)))
    (global.set $pool (local.get $pool))
    (global.set $heap (local.get $heap))
    (global.set $capacity (local.get $capacity)))

  ;; With a width of 0, no key is ever within the horizon, and the heap has them all.
  (func (export "begin") (param $width f64) (param i32 i32 i32 i32 f64)
    (global.set $width (local.get $width))
    (global.set $perKey (f64.div (f64.const 1) (local.get $width)))
    (global.set $weights (local.get 1))
    (global.set $hasWeights (local.get 2))
    (global.set $second (local.get 3))
    (global.set $hasSecond (local.get 4))
    (global.set $multiplier (local.get 5))
    (memory.fill (global.get $ring) (i32.const 0) (i32.const 2048))
    (global.set $used (i32.const 16))
    (global.set $free (i32.const 0))
    (global.set $size (i32.const 0))
    (global.set $inHeap (i32.const 0))
    (global.set $horizon (f64.const -inf))
    (global.set $best (f64.const inf)))

  ;; Makes room for a full list of candidates.
  (func $reserve
    (if (i32.ge_u (i32.add (global.get $size) (i32.const 1025)) (global.get $capacity))
      (then (call $enlarge (i32.shl (global.get $capacity) (i32.const 1))))))

  (func (export "enqueue") (param $key f64) (param $node i32)
    (call $reserve)
    (call $pushHeap (local.get $key) (local.get $node))
    (global.set $size (i32.add (global.get $size) (i32.const 1))))

  (func $pushHeap (param $key f64) (param $node i32) (local $hole i32) (local $at i32) (local $parent i32)
    (local.set $hole (global.get $inHeap))
    (global.set $inHeap (i32.add (local.get $hole) (i32.const 1)))
    (local.set $at (i32.add (global.get $heap) (i32.shl (local.get $hole) (i32.const 4))))
    (block $placed
      (loop $rise
        (br_if $placed (i32.eqz (local.get $hole)))
        (local.set $hole (i32.shr_u (i32.sub (local.get $hole) (i32.const 1)) (i32.const 2)))
        (local.set $parent (i32.add (global.get $heap) (i32.shl (local.get $hole) (i32.const 4))))
        (br_if $placed (f64.le (f64.load (local.get $parent)) (local.get $key)))
        (f64.store (local.get $at) (f64.load (local.get $parent)))
        (i32.store offset=8 (local.get $at) (i32.load offset=8 (local.get $parent)))
        (local.set $at (local.get $parent))
        (br $rise)))
    (f64.store (local.get $at) (local.get $key))
    (i32.store offset=8 (local.get $at) (local.get $node)))

  ;; Removes the heap's first entry.
  (func $dropLeast (local $last i32) (local $key f64) (local $at i32) (local $child i32) (local $end i32) (local $least i32)
    (global.set $inHeap (i32.sub (global.get $inHeap) (i32.const 1)))
    (local.set $at (global.get $heap))
    (local.set $last (i32.add (local.get $at) (i32.shl (global.get $inHeap) (i32.const 4))))
    (local.set $key (f64.load (local.get $last)))
    (block $placed
      (loop $sink
        (local.set $child (i32.shl (i32.sub (local.get $at) (global.get $heap)) (i32.const 2)))
        (local.set $least (local.tee $child (i32.add (i32.add (local.get $child) (global.get $heap)) (i32.const 16))))
        (br_if $placed (i32.ge_u (local.get $child) (local.get $last)))
        (local.set $end (i32.add (local.get $child) (i32.const 64)))
        (local.set $end (select (local.get $end) (local.get $last) (i32.lt_u (local.get $end) (local.get $last))))
        (loop $children
          (local.set $least
            (select (local.get $child) (local.get $least) (f64.lt (f64.load (local.get $child)) (f64.load (local.get $least)))))
          (br_if $children (i32.lt_u (local.tee $child (i32.add (local.get $child) (i32.const 16))) (local.get $end))))
        (br_if $placed (f64.ge (f64.load (local.get $least)) (local.get $key)))
        (f64.store (local.get $at) (f64.load (local.get $least)))
        (i32.store offset=8 (local.get $at) (i32.load offset=8 (local.get $least)))
        (local.set $at (local.get $least))
        (br $sink)))
    (f64.store (local.get $at) (local.get $key))
    (i32.store offset=8 (local.get $at) (i32.load offset=8 (local.get $last))))

  ;; Queues the candidates before $end. If $improves is set, only those that shorten a distance, which they then do.
  (func $apply (param $at i32) (param $end i32) (param $improves i32)
    (local $key f64) (local $node i32) (local $slot i32) (local $entry i32) (local $bucket i32) (local $pool i32)
    (local.set $pool (global.get $pool))
    (loop $each
      (block $done
        (local.set $key (f64.load (local.get $at)))
        (local.set $node (i32.load offset=8 (local.get $at)))
        (if (local.get $improves)
          (then
            (local.set $slot (i32.add (global.get $distances) (i32.shl (local.get $node) (i32.const 3))))
            (br_if $done (f64.ge (local.get $key) (f64.load (local.get $slot))))
            (f64.store (local.get $slot) (local.get $key))
            (i32.store (i32.add (global.get $via) (i32.shl (local.get $node) (i32.const 2))) (i32.load offset=12 (local.get $at)))
            (i32.store8 (i32.add (global.get $dirty) (i32.shr_u (local.get $node) (i32.const 10))) (i32.const 1))
            (global.set $size (i32.add (global.get $size) (i32.const 1)))))
        (if (i32.eqz (f64.lt (local.get $key) (global.get $horizon)))
          (then (call $pushHeap (local.get $key) (local.get $node)) (br $done)))
        (if (local.tee $entry (global.get $free))
          (then (global.set $free (i32.load offset=12 (i32.add (local.get $pool) (local.get $entry)))))
          (else (global.set $used (i32.add (local.tee $entry (global.get $used)) (i32.const 16)))))
        (local.set $bucket (i32.trunc_f64_s (f64.mul (f64.sub (local.get $key) (global.get $floor)) (global.get $perKey))))
        (local.set $bucket (i32.and (i32.add (global.get $cursor) (local.get $bucket)) (i32.const 511)))
        (local.set $bucket (i32.add (global.get $ring) (i32.shl (local.get $bucket) (i32.const 2))))
        (local.set $slot (i32.add (local.get $pool) (local.get $entry)))
        (f64.store (local.get $slot) (local.get $key))
        (i32.store offset=8 (local.get $slot) (local.get $node))
        (i32.store offset=12 (local.get $slot) (i32.load (local.get $bucket)))
        (i32.store (local.get $bucket) (local.get $entry)))
      (br_if $each (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  (func $moveTo (param $floor f64)
    (global.set $floor (local.get $floor))
    (global.set $horizon (f64.add (local.get $floor) (f64.mul (f64.const 511) (global.get $width))))
    (loop $each
      (if (i32.and (i32.ne (global.get $inHeap) (i32.const 0)) (f64.lt (f64.load (global.get $heap)) (global.get $horizon)))
        (then
          (call $apply (global.get $heap) (global.get $heap) (i32.const 0))
          (call $dropLeast)
          (br $each)))))

  ;; Takes the next bucket's entries out of the queue, or else the heap's first, and gives the offset of their list.
  (func $takeRound (result i32) (local $steps i32) (local $bucket i32) (local $entry i32) (local $key f64) (local $number f64)
    (if (i32.eq (global.get $size) (global.get $inHeap))
      (then
        (local.set $key (f64.load (global.get $heap)))
        (if (local.tee $entry (global.get $free))
          (then (global.set $free (i32.load offset=12 (i32.add (global.get $pool) (local.get $entry)))))
          (else (global.set $used (i32.add (local.tee $entry (global.get $used)) (i32.const 16)))))
        (f64.store (i32.add (global.get $pool) (local.get $entry)) (local.get $key))
        (i64.store offset=8 (i32.add (global.get $pool) (local.get $entry)) (i64.load32_u offset=8 (global.get $heap)))
        (call $dropLeast)
        (global.set $floor (local.get $key))
        (local.set $number (f64.floor (f64.mul (local.get $key) (global.get $perKey))))
        (if (f64.lt (f64.abs (local.get $number)) (f64.const 0x1p52))
          (then (call $moveTo (f64.mul (local.get $number) (global.get $width))))
          (else (global.set $horizon (f64.const -inf))))
        (return (local.get $entry))))
    (loop $seek
      (local.set $bucket (i32.add (global.get $ring) (i32.shl (global.get $cursor) (i32.const 2))))
      (if (i32.eqz (i32.load (local.get $bucket)))
        (then
          (global.set $cursor (i32.and (i32.add (global.get $cursor) (i32.const 1)) (i32.const 511)))
          (local.set $steps (i32.add (local.get $steps) (i32.const 1)))
          (br $seek))))
    (if (local.get $steps)
      (then (call $moveTo (f64.add (global.get $floor) (f64.mul (f64.convert_i32_s (local.get $steps)) (global.get $width))))))
    (i32.load (local.get $bucket))
    (i32.store (local.get $bucket) (i32.const 0)))

  (func $flush (param $end i32)
    (call $reserve)
    (if (i32.ne (local.get $end) (global.get $candidates))
      (then (call $apply (global.get $candidates) (local.get $end) (i32.const 1)))))

  ;; Expands a round of nodes, and gives how many it had.
  (func $round (param $opposite i32) (result i32)
    (local $entry i32) (local $at i32) (local $key f64) (local $node i32) (local $block i32) (local $i i32) (local $end i32)
    (local $next i32) (local $further f64) (local $listed i32) (local $full i32) (local $popped i32) (local $isMixed i32)
    (local $distances i32) (local $ends i32) (local $weights i32)
    (local.set $distances (global.get $distances))
    (local.set $ends (global.get $ends))
    (local.set $weights (global.get $weights))
    (local.set $isMixed (f64.ne (global.get $multiplier) (f64.const 0)))
    (local.set $full (i32.add (local.tee $listed (global.get $candidates)) (i32.const 16384)))
    (local.set $entry (call $takeRound))
    (loop $nodes
      (local.set $at (i32.add (global.get $pool) (local.get $entry)))
      (local.set $key (f64.load (local.get $at)))
      (local.set $node (i32.load offset=8 (local.get $at)))
      (local.set $next (i32.load offset=12 (local.get $at)))
      (i32.store offset=12 (local.get $at) (global.get $free))
      (global.set $free (local.get $entry))
      (local.set $entry (local.get $next))
      (local.set $popped (i32.add (local.get $popped) (i32.const 1)))
      (block $expanded
        (local.set $at (i32.shl (local.get $node) (i32.const 3)))
        (br_if $expanded (f64.gt (local.get $key) (f64.load (i32.add (local.get $distances) (local.get $at)))))
        (if (local.get $opposite)
          (then
            (local.set $further (f64.add (local.get $key) (f64.load (i32.add (local.get $opposite) (local.get $at)))))
            (if (f64.lt (local.get $further) (global.get $best))
              (then (global.set $best (local.get $further)) (global.set $meeting (local.get $node))))))
        (local.set $block (i32.shr_u (local.get $node) (i32.const 6)))
        (if (i32.eqz (i32.and
              (i32.load8_u (i32.add (global.get $hasWeights) (local.get $block)))
              (i32.load8_u (i32.add (global.get $hasSecond) (local.get $block)))))
          (then (call $fill (local.get $block))))
        (local.set $at (i32.add (global.get $first) (i32.shl (local.get $node) (i32.const 2))))
        (br_if $expanded (i32.eq (local.tee $i (i32.load (local.get $at))) (local.tee $end (i32.load offset=4 (local.get $at)))))
        (loop $arcs
          (local.set $further (f64.load (i32.add (local.get $weights) (i32.shl (local.get $i) (i32.const 3)))))
          (if (local.get $isMixed)
            (then
              (f64.load (i32.add (global.get $second) (i32.shl (local.get $i) (i32.const 3))))
              (local.set $further (f64.add (f64.mul (global.get $multiplier)) (local.get $further)))))
          (f64.store (local.get $listed) (local.tee $further (f64.add (local.get $key) (local.get $further))))
          (i32.store offset=8 (local.get $listed)
            (local.tee $next (i32.load (i32.add (local.get $ends) (i32.shl (local.get $i) (i32.const 2))))))
          (i32.store offset=12 (local.get $listed) (local.get $i))
          ;; Whether the arc helps is a coin toss to the processor, so it is counted without a branch.
          (f64.lt (local.get $further) (f64.load (i32.add (local.get $distances) (i32.shl (local.get $next) (i32.const 3)))))
          (local.set $listed (i32.add (i32.shl (i32.const 4)) (local.get $listed)))
          (if (i32.eq (local.get $listed) (local.get $full))
            (then (call $flush (local.get $listed)) (local.set $listed (global.get $candidates))))
          (br_if $arcs (i32.ne (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end)))))
      (br_if $nodes (local.get $entry)))
    (global.set $size (i32.sub (global.get $size) (local.get $popped)))
    (call $flush (local.get $listed))
    (local.get $popped))

  (func (export "expand") (param $count i32) (param $opposite i32) (result i32) (local $steps i32)
    (loop $rounds
      (if (i32.and (i32.lt_s (local.get $steps) (local.get $count)) (i32.ne (global.get $size) (i32.const 0)))
        (then
          (local.set $steps (i32.add (local.get $steps) (call $round (local.get $opposite))))
          (br $rounds))))
    (local.get $steps)))
