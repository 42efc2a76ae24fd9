(** Persistent maps: tables keyed by a number, and tries, sets and bags keyed by a list of
    numbers. *)

From Coq Require Import FMapPositive.
From GQ Require Import Lists.

(** * Tables *)

Definition table := PositiveMap.t.
Definition no_table {A} : table A := PositiveMap.empty A.
Definition get {A} (t : table A) (i : N) : option A := PositiveMap.find (N.succ_pos i) t.
Definition put {A} (t : table A) (i : N) (a : A) : table A := PositiveMap.add (N.succ_pos i) a t.

Fixpoint table_from {A} (i : N) (l : list A) : table A :=
  match l with [] => no_table | a :: l => put (table_from (N.succ i) l) i a end.
Definition table_of {A} : list A -> table A := table_from 0.

Lemma get_no_table {A} i : @get A no_table i = None.
Proof. apply PositiveMap.gempty. Qed.

Lemma get_put {A} t i (a : A) j : get (put t i a) j = if j =? i then Some a else get t j.
Proof.
  destruct (N.eqb_spec j i) as [->|]; [apply PositiveMap.gss|apply PositiveMap.gso].
  intros E%(f_equal Pos.pred_N). now rewrite !N.pos_pred_succ in E.
Qed.

Lemma get_table_of {A} (l : list A) i : get (table_of l) i = item l i.
Proof.
  unfold table_of. change i with (0 + i) at 1. generalize 0. revert i.
  induction l; intros i n; cbn [table_from item]; [apply get_no_table|].
  rewrite get_put, <- (IHl _ (N.succ n)).
  destruct (N.eqb_spec (n + i) n), (N.eqb_spec i 0); try lia; f_equal; lia.
Qed.

(** * Tries *)

Inductive trie (A : Type) := Node (here : option A) (children : PositiveMap.t (trie A)).
Arguments Node {A}.
Definition no_trie {A} : trie A := Node None no_table.

Fixpoint lookup {A} (t : trie A) (key : list N) : option A :=
  let (here, children) := t in
  match key with [] => here | k :: key => let? t := get children k in lookup t key end.

Fixpoint alter {A} (t : trie A) (key : list N) (f : option A -> A) : trie A :=
  let (here, children) := t in
  match key with
  | [] => Node (Some (f here)) children
  | k :: key => Node here (put children k (alter (or_else no_trie (get children k)) key f))
  end.

Lemma lookup_no_trie {A} key : @lookup A no_trie key = None.
Proof. destruct key; cbn [lookup no_trie]; now rewrite ?get_no_table. Qed.

Lemma lookup_alter {A} (f : option A -> A) key : forall t other,
  lookup (alter t key f) other = if decide other key then Some (f (lookup t key)) else lookup t other.
Proof.
  induction key as [|k key IH]; intros [here children] [|j other];
    destruct (decide _ _) as [E|E]; try easy; cbn [lookup alter]; rewrite get_put.
  - injection E as -> ->. rewrite N.eqb_refl, IH. destruct (decide key key); [|easy].
    destruct (get children k); cbn [or_else]; now rewrite ?lookup_no_trie.
  - destruct (N.eqb_spec j k) as [->|]; [|easy]. rewrite IH.
    destruct (decide other key); [congruence|].
    destruct (get children k); cbn [or_else]; now rewrite ?lookup_no_trie.
Qed.

(** * Sets *)

Definition set := trie unit.
Definition has (s : set) (key : list N) : bool := is_some (lookup s key).
Definition insert (s : set) (key : list N) : set := alter s key (fun _ => tt).
Definition set_of (keys : list (list N)) : set := fold_left insert keys no_trie.

Lemma has_insert s key other : has (insert s key) other = true <-> other = key \/ has s other = true.
Proof. unfold has, insert. rewrite lookup_alter. destruct (decide other key); cbn; tauto. Qed.

Lemma has_set_of keys key : has (set_of keys) key = true <-> In key keys.
Proof.
  unfold set_of. rewrite in_rev, <- fold_left_rev_right. induction (rev keys); cbn [fold_right In].
  - unfold has. now rewrite lookup_no_trie.
  - rewrite has_insert, IHl. intuition.
Qed.

(** * Bags: a list for each key, with its length at hand *)

Definition bag (A : Type) := trie (N * list A).
Definition counted {A} (b : bag A) (key : list N) : N * list A := or_else (0, []) (lookup b key).
Definition under {A} (b : bag A) (key : list N) : list A := snd (counted b key).
Definition file {A} (b : bag A) (key : list N) (a : A) : bag A :=
  alter b key (fun old => let (n, l) := or_else (0, []) old in (N.succ n, a :: l)).
Definition file_all {A} (b : bag A) (entries : list (list N * A)) : bag A :=
  fold_left (fun b e => file b (fst e) (snd e)) entries b.
Definition bag_by {A} (key : A -> list N) (l : list A) : bag A :=
  file_all no_trie (map (fun a => (key a, a)) l).

Lemma in_file {A} b key (a : A) other x :
  In x (under (file b key a) other) <-> (key, a) = (other, x) \/ In x (under b other).
Proof.
  unfold under, counted, file. rewrite lookup_alter. destruct (decide other key) as [->|].
  - destruct (or_else _ (lookup b key)). cbn. intuition congruence.
  - intuition congruence.
Qed.

Lemma in_file_all {A} entries key (x : A) : forall b,
  In x (under (file_all b entries) key) <-> In (key, x) entries \/ In x (under b key).
Proof.
  unfold file_all. induction entries as [|[]]; intros; cbn [fold_left In fst snd]; [tauto|].
  rewrite IHentries, in_file. tauto.
Qed.

Lemma in_bag_by {A} key l k (x : A) : In x (under (bag_by key l) k) <-> In x l /\ key x = k.
Proof.
  unfold bag_by. rewrite in_file_all, in_map_iff. unfold under, counted. rewrite lookup_no_trie.
  split; [intros [(? & [= <- <-] & ?)|[]]|intros [? <-]]; eauto.
Qed.

(** Tests what is filed under the subsequences of a key. *)
Fixpoint exists_within {A} (test : A -> bool) (b : bag A) (key : list N) : bool :=
  match key with
  | [] => existsb test (under b [])
  | k :: key =>
      exists_within test b key ||
      let (_, children) := b in
      match get children k with Some b => exists_within test b key | None => false end
  end.

Lemma exists_within_true {A} (test : A -> bool) key : forall b,
  exists_within test b key = true -> exists k a, In a (under b k) /\ test a = true.
Proof.
  induction key as [|k key IH]; cbn [exists_within]; intros b H.
  - apply existsb_exists in H. eauto.
  - apply orb_prop in H as [H|H]; [auto|]. crack. apply IH in H as (ks & a & ? & ?).
    exists (k :: ks), a. unfold under, counted. cbn [lookup]. now rewrite Heqo.
Qed.

#[global] Opaque get put lookup alter has insert under counted file.
