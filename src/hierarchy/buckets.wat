;; Lowers each target's distance to that by way of one dense bucket, two doubles at a time.
;; Arrays in an arena are padded, so an odd count may be rounded up.
(module
  (import "host" "memory" (memory 1 32768 shared))

  (func (export "lower") (param $distances i32) (param $row i32) (param $count i32) (param $base f64)
    (local $end i32) (local $bases v128)
    (local.set $end (i32.add (local.get $distances) (i32.shl (local.get $count) (i32.const 3))))
    (local.set $bases (f64x2.splat (local.get $base)))
    (loop $pairs
      (v128.store (local.get $distances)
        (f64x2.pmin (v128.load (local.get $distances)) (f64x2.add (local.get $bases) (v128.load (local.get $row)))))
      (local.set $row (i32.add (local.get $row) (i32.const 16)))
      (br_if $pairs (i32.lt_u (local.tee $distances (i32.add (local.get $distances) (i32.const 16))) (local.get $end)))))

  ;; The same, and it puts the mark in $winners wherever a distance falls.
  (func (export "lowerNoting")
    (param $distances i32) (param $row i32) (param $count i32) (param $base f64) (param $winners i32) (param $mark f64)
    (local $end i32) (local $bases v128) (local $marks v128) (local $old v128) (local $new v128)
    (local.set $end (i32.add (local.get $distances) (i32.shl (local.get $count) (i32.const 3))))
    (local.set $bases (f64x2.splat (local.get $base)))
    (local.set $marks (f64x2.splat (local.get $mark)))
    (loop $pairs
      (local.set $old (v128.load (local.get $distances)))
      (local.set $new (f64x2.add (local.get $bases) (v128.load (local.get $row))))
      (v128.store (local.get $distances) (f64x2.pmin (local.get $old) (local.get $new)))
      (v128.store (local.get $winners)
        (v128.bitselect (local.get $marks) (v128.load (local.get $winners)) (f64x2.lt (local.get $new) (local.get $old))))
      (local.set $row (i32.add (local.get $row) (i32.const 16)))
      (local.set $winners (i32.add (local.get $winners) (i32.const 16)))
      (br_if $pairs (i32.lt_u (local.tee $distances (i32.add (local.get $distances) (i32.const 16))) (local.get $end))))))
