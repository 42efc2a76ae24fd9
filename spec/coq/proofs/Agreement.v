(** Structures that agree on some symbols agree on what is said with them; and a structure can be
    given any meaning for the symbols that are still fresh. *)

From GQ Require Export Truth Symbols.

Definition grows (a b : symbols) : Prop :=
  consts a <= consts b /\ count (funcs a) <= count (funcs b) /\ count (preds a) <= count (preds b).

Lemma count_functions sy ks : count (funcs (with_functions sy ks)) = count (funcs sy) + size ks.
Proof.
  unfold size. cbn [with_functions funcs]. generalize (funcs sy).
  induction ks; intros; cbn [fold_left length]; rewrite ?IHks; cbn [introduce count]; lia.
Qed.

Section Agreement.
  Context {D : Type}.
  Implicit Types M K L : structure D.

  Definition agree (sy : symbols) M K : Prop :=
    (forall c, c < consts sy -> constant K c = constant M c) /\
    (forall f, f < count (funcs sy) -> function K f = function M f) /\
    (forall p, p < count (preds sy) -> relation K p = relation M p).

  Lemma agree_refl sy M : agree sy M M.
  Proof. easy. Qed.

  Lemma agree_trans a b M K L : grows a b -> agree a M K -> agree b K L -> agree a M L.
  Proof.
    intros (? & ? & ?) (A & B & C) (A' & B' & C').
    repeat split; intros; [rewrite A', A|rewrite B', B|rewrite C', C]; (easy || lia).
  Qed.

  (** [M] on the known symbols and [K] on the fresh ones. *)
  Definition extend (sy : symbols) M K : structure D := {|
    constant := fun c => if c <? consts sy then constant M c else constant K c;
    function := fun f => if f <? count (funcs sy) then function M f else function K f;
    relation := fun p => if p <? count (preds sy) then relation M p else relation K p |}.

  Lemma agree_extend sy M K : agree sy M (extend sy M K).
  Proof. repeat split; intros x H%N.ltb_lt; cbn; now rewrite H. Qed.

  Definition agree_between (a b : symbols) M K : Prop :=
    (forall c, consts a <= c < consts b -> constant K c = constant M c) /\
    (forall f, count (funcs a) <= f < count (funcs b) -> function K f = function M f) /\
    (forall p, count (preds a) <= p < count (preds b) -> relation K p = relation M p).

  Lemma agree_fresh a b M K L : agree b (extend a M K) L -> agree_between a b K L.
  Proof.
    intros (A & B & C). repeat split; intros x [H%N.ltb_ge ?];
      [rewrite A|rewrite B|rewrite C]; auto; cbn; now rewrite H.
  Qed.

  Variables (sy : symbols) (M K : structure D).
  Hypothesis Agree : agree sy M K.

  Lemma eval_agree v t : term_ok sy t = true -> eval K v t = eval M v t.
  Proof.
    destruct Agree as (A & B & _).
    induction t using term_induction; cbn; unfold takes, known; intros; crack; reflect; auto.
    rewrite B by easy. f_equal. apply map_ext_in. eauto using all_in.
  Qed.

  Lemma atom_agree v a : atom_ok sy a = true -> atom_true K v a = atom_true M v a.
  Proof.
    destruct Agree as (_ & _ & C). unfold atom_ok, atom_true, takes, known. intros. crack. reflect.
    rewrite C by easy. f_equal. apply map_ext_in. eauto using all_in, eval_agree.
  Qed.

  Lemma falsifies_agree v c : clause_ok sy c = true -> falsifies K v c <-> falsifies M v c.
  Proof.
    intros H. unfold falsifies, literal_true.
    split; intros F l Hl; specialize (F l Hl); now rewrite (atom_agree v _ (all_in H l Hl)) in *.
  Qed.

  Lemma bind_same xs : forall ds (free : N -> bool) (u v : N -> D), length ds = length xs ->
    (forall x, free x = true -> u x = v x) -> forall x, mem x xs || free x = true -> bind xs ds u x = bind xs ds v x.
  Proof.
    induction xs as [|y xs IH]; intros [|d ds] free u v L H x Hx; try discriminate; cbn [bind]; auto.
    apply (IH ds (fun z => equal z y || free z)); auto.
    - intros z Hz. unfold update. destruct (N.eqb_spec z y); auto. apply orb_prop in Hz as []; reflect; now auto.
    - now rewrite orb_assoc, (orb_comm (mem x xs)).
  Qed.

  Lemma holds_agree f : forall free u v, formula_ok sy free f = true ->
    (forall x, free x = true -> u x = v x) -> holds K u f <-> holds M v f.
  Proof.
    induction f as [a|f IH|fs IH|fs IH|f g IH1 IH2|f g IH1 IH2|xs f IH|xs f IH] using formula_induction;
      cbn [formula_ok holds]; intros free u v E H.
    3,4: induction IH as [|f fs Hf _ IH]; [easy|]; apply andb_prop in E as []; cbn; now rewrite (Hf free u v), IH.
    3,4: crack; now rewrite (IH1 free u v), (IH2 free u v).
    3,4: (apply all_iff || apply some_iff); intros; (eapply IH; [eassumption|now apply bind_same]).
    - crack. fold (atom_true K u a). rewrite atom_agree by easy. unfold atom_true.
      rewrite (evals_local M u v); [easy|]. eauto using all_in.
    - now rewrite (IH free u v).
  Qed.

  Lemma constants_agree row : forallb (fun c => c <? consts sy) row = true ->
    map (constant K) row = map (constant M) row.
  Proof. intros H. apply map_ext_in. intros c ?%(all_in H). reflect. now apply Agree. Qed.
End Agreement.
