(** Lists as sets and as tables indexed by binary numbers, and the notation for checks that may
    fail, with the tactic that takes a passed check apart. *)

From Coq Require Export Bool List NArith Arith Lia.
Export ListNotations.
Open Scope N_scope.

Notation "'let?' p := e 'in' k" := (match e with Some p => k | _ => None end)
  (at level 200, p pattern, e at level 100, k at level 200).
Notation "'require' b ; k" := (if b then k else None) (at level 200, b at level 100, k at level 200).

Ltac crack :=
  repeat match goal with
  | H : Some _ = Some _ |- _ => injection H; clear H; intros; subst
  | H : None = Some _ |- _ => discriminate H
  | H : false = true |- _ => discriminate H
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : match ?e with _ => _ end = Some _ |- _ => destruct e eqn:?; try discriminate H
  | H : match ?e with _ => _ end = true |- _ => destruct e eqn:?; try discriminate H
  end.

Class Decidable (A : Type) := decide : forall x y : A, {x = y} + {x <> y}.
#[export] Instance decide_N : Decidable N := N.eq_dec.
#[export] Instance decide_bool : Decidable bool := bool_dec.
#[export] Instance decide_list {A} `{Decidable A} : Decidable (list A) := list_eq_dec decide.
#[export] Instance decide_option {A} `{Decidable A} : Decidable (option A).
Proof. intros x y. decide equality. Defined.

Section Sets.
  Context {A : Type} `{Decidable A}.

  Definition equal (x y : A) : bool := if decide x y then true else false.
  Definition mem (x : A) (l : list A) : bool := existsb (equal x) l.
  Definition subset (l m : list A) : bool := forallb (fun x => mem x m) l.
  Definition same_set (l m : list A) : bool := subset l m && subset m l.
  Definition meets (l m : list A) : bool := existsb (fun x => mem x m) l.
  Definition minus (l m : list A) : list A := filter (fun x => negb (mem x m)) l.
  Definition dedup (l : list A) : list A := nodup decide l.
  Fixpoint distinct (l : list A) : bool :=
    match l with [] => true | x :: l => negb (mem x l) && distinct l end.
  Fixpoint position (x : A) (l : list A) : nat :=
    match l with [] => 0 | y :: l => if decide x y then 0 else S (position x l) end.

  Lemma equal_true x y : equal x y = true <-> x = y.
  Proof. unfold equal. destruct (decide x y); intuition congruence. Qed.

  Lemma equal_eq x y : equal x y = true -> x = y.
  Proof. apply equal_true. Qed.

  Lemma mem_true x l : mem x l = true <-> In x l.
  Proof.
    unfold mem. rewrite existsb_exists. setoid_rewrite equal_true.
    split; [intros (y & ? & ->)|]; eauto.
  Qed.

  Lemma mem_false x l : mem x l = false <-> ~ In x l.
  Proof. rewrite <- mem_true. symmetry. apply not_true_iff_false. Qed.

  Lemma subset_true l m : subset l m = true <-> incl l m.
  Proof. unfold subset. rewrite forallb_forall. setoid_rewrite mem_true. reflexivity. Qed.

  Lemma same_set_incl l m : same_set l m = true -> incl m l.
  Proof. unfold same_set. intros. crack. now apply subset_true. Qed.

  Lemma meets_true l m : meets l m = true <-> exists x, In x l /\ In x m.
  Proof. unfold meets. rewrite existsb_exists. setoid_rewrite mem_true. reflexivity. Qed.

  Lemma in_minus x l m : In x (minus l m) <-> In x l /\ ~ In x m.
  Proof. unfold minus. now rewrite filter_In, negb_true_iff, mem_false. Qed.

  Lemma in_dedup x l : In x (dedup l) <-> In x l.
  Proof. apply nodup_In. Qed.

  Lemma distinct_NoDup l : distinct l = true -> NoDup l.
  Proof. induction l; cbn; intros; crack; constructor; auto. now apply mem_false. Qed.

  Lemma nth_position x l d : In x l -> nth (position x l) l d = x.
  Proof. induction l as [|y l]; cbn; [easy|]. destruct (decide x y); intuition congruence. Qed.
End Sets.
Infix "==" := equal (at level 35, no associativity).

Definition is_nil {A} (l : list A) : bool := match l with [] => true | _ => false end.
Definition is_some {A} (o : option A) : bool := match o with Some _ => true | None => false end.
Definition or_else {A} (d : A) (o : option A) : A := match o with Some a => a | None => d end.

Definition size {A} (l : list A) : N := N.of_nat (length l).
Definition greatest (l : list N) : N := fold_right N.max 0 l.

Fixpoint item {A} (l : list A) (i : N) : option A :=
  match l with [] => None | a :: l => if i =? 0 then Some a else item l (N.pred i) end.

Fixpoint range (from : N) (count : nat) : list N :=
  match count with O => [] | S count => from :: range (N.succ from) count end.
Definition below (n : N) : list N := range 0 (N.to_nat n).
Definition numbered {A} (l : list A) : list (N * A) := combine (range 0 (length l)) l.

Section Traversals.
  Context {A B : Type}.

  Definition traverse (f : A -> option B) : list A -> option (list B) :=
    fix go l := match l with
    | [] => Some []
    | a :: l => let? b := f a in let? bs := go l in Some (b :: bs)
    end.

  Definition forallb2 (f : A -> B -> bool) : list A -> list B -> bool :=
    fix go l m := match l, m with
    | [], [] => true
    | a :: l, b :: m => f a b && go l m
    | _, _ => false
    end.

  (** Threads a state through two lists of one length. *)
  Definition fold2 {S} (f : A -> B -> S -> option S) : list A -> list B -> S -> option S :=
    fix go l m s := match l, m with
    | [], [] => Some s
    | a :: l, b :: m => let? s := f a b s in go l m s
    | _, _ => None
    end.

  Fixpoint first_some (f : A -> option B) (l : list A) : option B :=
    match l with
    | [] => None
    | a :: l => match f a with None => first_some f l | found => found end
    end.

  Lemma traverse_map {C} f (g : A -> C) (h : B -> C) l : forall m, traverse f l = Some m ->
    (forall a b, In a l -> f a = Some b -> g a = h b) -> map g l = map h m.
  Proof. induction l; cbn; intros; crack; cbn; f_equal; eauto. Qed.

  Lemma traverse_in f l b : forall m, traverse f l = Some m -> In b m ->
    exists a, In a l /\ f a = Some b.
  Proof.
    induction l; cbn; intros m ? Hb; crack; destruct Hb; subst; eauto.
    edestruct IHl as (? & ? & ?); eauto.
  Qed.

  Lemma forallb2_combine f l : forall m, forallb2 f l m = true ->
    length m = length l /\ forall a b, In (a, b) (combine l m) -> f a b = true.
  Proof.
    induction l; intros [|b m]; cbn; intros; crack; [easy|].
    destruct (IHl m); auto. split; [congruence|]. intros ? ? [[= <- <-]|]; auto.
  Qed.

  (** If the two lists have the same image, a fold that keeps an invariant on such pairs ends. *)
  Lemma fold2_complete {S C} (f : A -> B -> S -> option S) (g : A -> C) h (Inv : S -> Prop) l :
    forall m s, map g l = map h m -> Inv s ->
    (forall a b s, In a l -> In b m -> g a = h b -> Inv s -> exists s', f a b s = Some s' /\ Inv s') ->
    exists s', fold2 f l m s = Some s' /\ Inv s'.
  Proof.
    induction l; intros [|b m] s E Hs Hf; try discriminate; cbn in *; eauto.
    injection E as ? ?. destruct (Hf a b s) as (s' & -> & ?); eauto 7.
  Qed.
End Traversals.

Lemma all_in {A} {f : A -> bool} {l} : forallb f l = true -> forall x, In x l -> f x = true.
Proof. apply forallb_forall. Qed.

Lemma none_in {A} {f : A -> bool} {l} : existsb f l = false -> forall x, In x l -> f x = false.
Proof. intros H x ?. apply not_true_iff_false. contradict H. apply not_false_iff_true, existsb_exists. eauto. Qed.

Lemma item_nth {A} (l : list A) : forall i, item l i = nth_error l (N.to_nat i).
Proof.
  induction l; intros i; cbn; [now destruct (N.to_nat i)|].
  destruct (N.eqb_spec i 0) as [->|]; [easy|].
  replace (N.to_nat i) with (S (N.to_nat (N.pred i))) by lia. apply IHl.
Qed.

Lemma item_in {A} (l : list A) i a : item l i = Some a -> In a l.
Proof. rewrite item_nth. apply nth_error_In. Qed.

Lemma in_range x n : forall from, In x (range from n) <-> from <= x < from + N.of_nat n.
Proof. induction n; intros; cbn [range In]; rewrite ?IHn; lia. Qed.

Lemma in_below x n : In x (below n) <-> x < n.
Proof. unfold below. rewrite in_range. lia. Qed.

Lemma range_length n : forall from, length (range from n) = n.
Proof. induction n; cbn; auto. Qed.

(** Any list is the image of a range. *)
Lemma map_range {A} (d : A) l : forall from f,
  (forall i, (i < length l)%nat -> f (from + N.of_nat i) = nth i l d) ->
  map f (range from (length l)) = l.
Proof.
  induction l; intros from f H; cbn [range length map] in *; f_equal.
  - rewrite <- (N.add_0_r from). apply (H 0%nat). lia.
  - apply IHl. intros i ?. specialize (H (S i)). cbn [nth] in H. rewrite <- H by lia. f_equal. lia.
Qed.

Lemma map_below {A} (d : A) l : map (fun i => nth (N.to_nat i) l d) (below (size l)) = l.
Proof. unfold below, size. rewrite Nat2N.id. apply (map_range d). intros. f_equal. lia. Qed.

Lemma in_numbered {A} (l : list A) i a : item l i = Some a -> In (i, a) (numbered l).
Proof.
  unfold numbered. change i with (0 + i) at 2. generalize 0. revert i.
  induction l; cbn; intros i n H; [easy|]. destruct (N.eqb_spec i 0); crack.
  - left. f_equal. lia.
  - right. replace (n + i) with (N.succ n + N.pred i) by lia. auto.
Qed.

Lemma in_item {A} (l : list A) a : In a l -> exists i, item l i = Some a.
Proof. intros (n & ?)%In_nth_error. exists (N.of_nat n). now rewrite item_nth, Nat2N.id. Qed.

Lemma le_greatest x l : In x l -> x <= greatest l.
Proof. unfold greatest. induction l; cbn; [easy|]. intros [|?%IHl]; lia. Qed.

Lemma le_list_max {A} (f : A -> nat) x l : In x l -> (f x <= list_max (map f l))%nat.
Proof. unfold list_max. induction l; cbn; [easy|]. intros [->|?%IHl]; lia. Qed.

Lemma list_max_bound {A} (f : A -> nat) l n :
  (forall x, In x l -> f x <= n)%nat -> (list_max (map f l) <= n)%nat.
Proof. intros. now apply list_max_le, Forall_map, Forall_forall. Qed.

(** Turns the boolean tests among the hypotheses into propositions. *)
Ltac reflect :=
  repeat match goal with
  | H : (_ == _) = true |- _ => apply equal_eq in H
  | H : mem _ _ = true |- _ => apply mem_true in H
  | H : mem _ _ = false |- _ => apply mem_false in H
  | H : subset _ _ = true |- _ => apply subset_true in H
  | H : (_ =? _) = true |- _ => apply N.eqb_eq in H
  | H : (_ <? _) = true |- _ => apply N.ltb_lt in H
  | H : (_ <=? _) = true |- _ => apply N.leb_le in H
  | H : Nat.eqb _ _ = true |- _ => apply Nat.eqb_eq in H
  | H : Nat.leb _ _ = true |- _ => apply Nat.leb_le in H
  end.
