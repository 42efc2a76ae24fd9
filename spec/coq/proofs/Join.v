(** The structure that a store of atoms stands for, and that the join finds only clauses that are
    true in it. *)

From GQ Require Export Truth Models.

Definition indexed (m : store) : Prop := forall p row key,
  has (stored m) (p :: row) = true -> In key (index_keys p row) -> In row (under (index m) key).

Lemma no_store_indexed : indexed no_store.
Proof. now intros p row key ?%(has_set_of []). Qed.

Lemma store_all_indexed atoms : forall m, indexed m -> indexed (store_all m atoms).
Proof.
  induction atoms as [|[|q cells] atoms IH]; intros m H; [easy|now apply IH|apply IH].
  unfold store_atom. destruct (has _ _); [easy|]. intros p row key; cbn [stored index].
  intros [[= -> ->]|]%has_insert ?; apply in_file_all; [left; apply in_map_iff|]; eauto.
Qed.

Lemma store_all_has p row atoms : forall m,
  In (p :: row) atoms \/ has (stored m) (p :: row) = true -> has (stored (store_all m atoms)) (p :: row) = true.
Proof.
  induction atoms as [|a atoms IH]; intros m H; [now destruct H|apply IH].
  destruct H as [[->|]|]; auto; right; [|destruct a; [easy|]]; unfold store_atom;
    destruct (has _ _) eqn:? in |- * at 2; try easy; apply has_insert; auto.
Qed.

Lemma numbered_map {A B} (f : A -> B) l i a : In (i, a) (numbered l) -> In (i, f a) (numbered (map f l)).
Proof.
  unfold numbered. generalize 0. induction l; cbn; [easy|]. intros n [[= -> ->]|]; auto.
Qed.

Lemma cheapest_in {A} cost (others : list A) : forall best, In (cheapest cost best others) (best :: others).
Proof.
  induction others as [|a others IH]; intros; cbn [cheapest]; [now left|].
  destruct (_ <? _); [right; apply IH|destruct (IH best); cbn; auto].
Qed.

Section Join.
  Variables (fr : frame) (m : store).
  Hypothesis Indexed : indexed m.

  Definition finite : structure N := {|
    constant := fun c => c;
    function := fun f ds => apply_function fr f (map (element fr) ds);
    relation := fun p ds => true_of fr m p (map (element fr) ds) = true |}.

  Variable v : N -> N.
  Let cell (t : term) : N := element fr (eval finite v t).

  Definition fits (b : binding) : Prop := forall x e, get b x = Some e -> element fr (v x) = e.

  Lemma fits_put b x : fits b -> fits (put b x (element fr (v x))).
  Proof. intros H y e. rewrite get_put. destruct (N.eqb_spec y x); [congruence|apply H]. Qed.

  Lemma value_cell b t : fits b -> forall e, value fr b t = Some e -> cell t = e.
  Proof.
    intros Fits. unfold cell. induction t using term_induction; cbn; intros e E; crack; auto.
    do 2 f_equal. rewrite map_map, <- (map_id l). eapply traverse_map; eauto.
  Qed.

  Lemma literal_cells l : literal_true finite v l <->
    true_of fr m (predicate_of l) (map cell (arguments (atom_of l))) = is_positive l.
  Proof.
    unfold literal_true, atom_true. cbn. rewrite map_map.
    destruct (is_positive l); [easy|apply not_true_iff_false].
  Qed.

  Lemma open_literals_false b c : fits b -> falsifies finite v c ->
    exists open, open_literals fr m b c = Some open /\ falsifies finite v open.
  Proof.
    intros Fits. induction c as [|l c IH]; cbn [open_literals]; [eauto|].
    intros [F (open & -> & ?)%IH]%falsifies_cons. destruct (traverse _ _) as [row|] eqn:E.
    - rewrite literal_cells, (traverse_map _ cell id _ _ E), map_id in F by eauto using value_cell.
      apply eqb_false_iff in F as ->. eauto.
    - exists (l :: open). now rewrite falsifies_cons.
  Qed.

  Lemma lookups_find b l way : fits b -> ~ literal_true finite v l -> In way (lookups fr m b l) ->
    In (map cell (arguments (atom_of (fst way)))) (snd (snd way)).
  Proof.
    intros Fits. rewrite literal_cells. unfold lookups, true_of.
    destruct (is_positive l), (fixed fr _), (_ =? _); try easy. cbn [orb is_some].
    intros F%not_false_is_true (key & <- & K)%in_map_iff. apply (Indexed _ _ key F).
    destruct K as [<-|([i t] & Ht & K)%in_flat_map]; [now left|right]. cbn [fst snd] in K.
    destruct (value fr b t) eqn:E; [|easy]. destruct K as [<-|[]]. apply value_cell in E as <-; [|easy].
    apply in_map_iff. exists (i, cell t). auto using numbered_map.
  Qed.

  Lemma match_cells b ts : fits b -> exists b', fold2 (match_cell fr) ts (map cell ts) b = Some b' /\ fits b'.
  Proof.
    intros. apply (fold2_complete _ cell id); [now rewrite map_id|easy|].
    intros t ? s _ _ E Fits. unfold id in E. subst. unfold match_cell. destruct (value fr s t) eqn:E.
    - apply value_cell in E as <-; [|easy]. rewrite N.eqb_refl. eauto.
    - destruct t; eauto. eexists. split; [easy|now apply fits_put].
  Qed.

  Lemma true_under_sound fuel : forall b c, true_under fr m fuel b c = true -> fits b -> ~ falsifies finite v c.
  Proof.
    induction fuel as [|fuel IH]; intros b c H Fits (open & E & F)%(open_literals_false b c Fits);
      cbn [true_under] in H; rewrite E in H; [easy|].
    destruct (flat_map _ open) as [|first others] eqn:Ways.
    - destruct (find _ _) as [x|]; [|easy]. refine (IH _ _ (all_in H _ _) (fits_put b x Fits) F).
      apply in_below. unfold element. destruct (N.ltb_spec (v x) (element_count fr)); lia.
    - set (way := cheapest _ _ _) in H. assert (In way (first :: others)) as W by apply cheapest_in.
      rewrite <- Ways in W. apply in_flat_map in W as (l & Hl & W%lookups_find); auto.
      apply (all_in H) in W. destruct (match_cells b (arguments (atom_of (fst way))) Fits) as (b' & K & ?).
      rewrite K in W. eapply IH; eauto.
  Qed.
End Join.

Theorem clause_true_valid fr m c : indexed m -> clause_true fr m c = true -> valid (finite fr m) c.
Proof. intros ? ? v. eapply true_under_sound; eauto. intros x e. now rewrite get_no_table. Qed.
