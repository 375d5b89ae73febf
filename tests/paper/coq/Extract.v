(* The model as an OCaml program, with the fractions of run_model.ml for real numbers. *)
From Coq Require Import Reals Extraction ExtrOcamlBasic.
From Adwords Require Import Model.

Extract Inlined Constant R => "Exact.t".
Extract Inlined Constant R0 => "(0, 1)".
Extract Inlined Constant R1 => "(1, 1)".
Extract Inlined Constant Rplus => "Exact.add".
Extract Inlined Constant Rmult => "Exact.mul".
Extract Inlined Constant Ropp => "Exact.neg".
Extract Inlined Constant Rinv => "Exact.inv".
Extract Inlined Constant Rlt_dec => "Exact.lt".
Extract Inlined Constant Rle_dec => "Exact.le".

(* The construction of the reals is extracted too, and never run. *)
Extract Constant ClassicalDedekindReals.sig_forall_dec => "fun _ -> assert false".
Extract Constant Rabst => "fun _ -> assert false".
Extract Constant Rrepr => "fun _ -> assert false".

Extraction "model.ml" gpg fgpg spent revenue mean.
