(** The intended meaning of [dom], [named] and the answer predicates over a model of the problem,
    and what it is for a state of the checker to be true. *)

From GQ Require Export Agreement Goals Rules.

Lemma has_name_named P c : has_name (context_of P) c = true <-> is_named P c.
Proof.
  unfold has_name, is_named. cbn [context_of constant_at]. rewrite get_table_of, item_nth.
  destruct (nth_error _ _) as [[k s]|]; split; try (now intros (? & ? & [=] & ?)); try easy.
  - exists k, s. now destruct k.
  - intros (? & ? & [= <- <-] & ?). now destruct k.
Qed.

Lemma named_in_signature P c : is_named P c -> c < size (constants P).
Proof.
  intros (k & s & H & _). assert (N.to_nat c < length (constants P))%nat by (apply nth_error_Some; congruence).
  unfold size. lia.
Qed.

Lemma in_atoms_of tables a :
  In a (atoms_of tables) <-> exists p r row, In (p, r) tables /\ In row (tuples r) /\ a = p :: row.
Proof.
  unfold atoms_of. rewrite in_flat_map. setoid_rewrite in_map_iff. split.
  - intros ([p r] & ? & row & <- & ?). eauto 6.
  - intros (p & r & row & ? & ? & ->). exists (p, r). eauto.
Qed.

Lemma fact_ok P cx p r row : problem_ok P cx = true -> In (p, r) (facts P) -> In row (tuples r) ->
  p < dom cx /\ forallb (fun c => c <? consts (signature cx)) row = true.
Proof.
  intros [[_ H]%andb_prop _]%andb_prop [T R]%(all_in H)%andb_prop []%(all_in R)%andb_prop.
  apply andb_prop in T as [T%N.ltb_lt _]. auto.
Qed.

Lemma case_is_ok P cx q c : problem_ok P cx = true -> In q (queries P) -> In c (cases q) -> case_ok cx q c = true.
Proof. intros [_ H]%andb_prop K%(all_in H). apply (all_in K). Qed.

Section Intended.
  Context {D : Type} (P : problem) (Base : structure D).
  Let cx := context_of P.

  Definition answers (q : query) (ds : list D) : Prop :=
    exists c v, In c (cases q) /\ map (eval Base v) (answer c) = ds /\ holds Base v (condition c).

  Record intended (M : structure D) : Prop := {
    on_signature : agree (signature cx) Base M;
    dom_everywhere : forall ds, relation M (dom cx) ds;
    named_everywhere : forall ds, relation M (named cx) ds;
    ans_exactly : forall i q ds, item (queries P) i = Some q -> relation M (ans cx i) ds <-> answers q ds }.

  Definition facts_true (M : structure D) (s : set) : Prop :=
    forall p row, has s (p :: row) = true -> relation M p (map (constant M) row).

  Definition origin_true (M : structure D) (o : origin) : Prop :=
    match o with
    | Names k p => forall w, atom_true M w p ->
        exists v, (forall y, In y (atom_variables p) -> v y = w y) /\ falsifies M v k
    | _ => True
    end.

  Definition definition_ok (d : definition) : Prop :=
    formula_ok (signature cx) (fun x => x <? parameters d) (body d) = true.

  Record state_true (M : structure D) (st : state) : Prop := {
    built_ins_true : intended M;
    definitions_ok : forall p d, get (definitions st) p = Some d -> definition_ok d;
    definitions_true : defined_exactly M (definitions st);
    translations_true : forall id t c, get (translation_at st) id = Some t -> In c (given t) -> valid M c;
    conclusions_true : forall id c o, get (conclusions st) id = Some (c, o) -> valid M c /\ origin_true M o;
    witnesses_true : forall f cs c, lookup (witnesses st) (f :: cs) = Some c ->
      function M f (map (constant M) cs) = constant M c;
    established_true : facts_true M (established st);
    not_refuted : refuted st = false }.

  Definition effect_true (M : structure D) (e : effect) : Prop :=
    match e with
    | Defines p d => definition_ok d /\ forall v, relation M p (map v (below (parameters d))) <-> holds M v (body d)
    | Translates t => forall c, In c (given t) -> valid M c
    | Concludes c o => valid M c /\ origin_true M o
    | Witnesses key c => forall f cs, f :: cs = key -> function M f (map (constant M) cs) = constant M c
    | Establishes s => facts_true M s
    end.

  Lemma record_true M st id sy e : state_true M st -> effect_true M e -> state_true M (record st id sy e).
  Proof.
    intros [] E. destruct st, e; cbn in *; constructor; cbn; auto; unfold defined_exactly in *.
    1-4: intros x; intros *; rewrite get_put; destruct (x =? _) eqn:Same; [|now eauto];
      intros; crack; reflect; subst; now auto.
    - destruct c; [|easy]. now destruct (proj1 E (constant M)).
    - intros *. rewrite lookup_alter. destruct (decide _ _); [intros; crack|]; auto.
  Qed.

  (** The state is true whatever the symbols that are still fresh come to mean. *)
  Definition stays_true (M : structure D) (st : state) : Prop :=
    forall K, agree (known_symbols st) M K -> state_true K st.

  Definition first_meaning : structure D := {|
    constant := constant Base;
    function := function Base;
    relation := fun p => if p <? dom cx then relation Base p else
      fun ds => forall i q, p = ans cx i -> item (queries P) i = Some q -> answers q ds |}.

  Lemma first_meaning_intended M : agree (initial_symbols P cx) first_meaning M -> intended M.
  Proof.
    intros (A & B & C).
    assert (count (preds (initial_symbols P cx)) = dom cx + 2 + size (queries P)) as L.
    { unfold dom. cbn -[N.add]. unfold size. rewrite app_length. cbn [length]. rewrite !map_length. lia. }
    rewrite L in C. cbn [relation first_meaning] in C. constructor.
    - repeat split; auto. fold (dom cx). intros p ?. rewrite C by lia. now destruct (N.ltb_spec p (dom cx)); [|lia].
    - intros. rewrite C, N.ltb_irrefl by lia. unfold ans. lia.
    - intros. unfold named. rewrite C, (proj2 (N.ltb_ge _ _)) by lia. unfold ans. lia.
    - intros i q ds Hq.
      assert (N.to_nat i < length (queries P))%nat by (apply nth_error_Some; rewrite <- item_nth; congruence).
      rewrite C, (proj2 (N.ltb_ge _ _)) by (unfold ans, size; lia). split; [eauto|].
      unfold ans. intros ? j ? ?. replace j with i by lia. congruence.
  Qed.

  Lemma start_true : problem_ok P cx = true -> is_model Base P -> stays_true first_meaning (start P cx).
  Proof.
    intros Ok [_ Facts] M I%first_meaning_intended. constructor; cbn [start definitions translation_at
      conclusions witnesses established refuted]; auto; try (red; intros *); intros *;
      rewrite ?get_no_table, ?lookup_no_trie; try easy.
    intros (? & r & ? & Hp & Hr & [= <- <-])%has_set_of%in_atoms_of.
    destruct (fact_ok _ _ _ _ _ Ok Hp Hr), I as [A _ _ _].
    rewrite (constants_agree _ _ _ A), (proj2 (proj2 A)); eauto.
  Qed.
End Intended.
