(** The rules that introduce no symbol conclude only what is true. *)

From GQ Require Export Intended.

Section Inferences.
  Context {D : Type} (P : problem) (Base M : structure D) (st : state).
  Hypothesis True_so_far : state_true P Base M st.
  Let cx := context_of P.

  Lemma clause_at_valid id c : clause_at st id = Some c -> valid M c.
  Proof. unfold clause_at. intros. crack. eapply conclusions_true; eauto. Qed.

  Lemma valid_incl c d : incl c d -> valid M c -> valid M d.
  Proof. intros ? H v ?. eapply H, falsifies_incl; eauto. Qed.

  Lemma take_clause_sound t i c : take_clause st t i c = true -> valid M c.
  Proof.
    unfold take_clause. intros H. crack. eapply valid_incl; [eapply same_set_incl, H|].
    eapply translations_true; eauto using item_in.
  Qed.

  Lemma domain_sound c : domain cx c = true -> valid M c.
  Proof.
    intros (l & Hl & [S E%N.eqb_eq]%andb_prop)%existsb_exists v F. apply (F l Hl).
    unfold literal_true, atom_true, predicate_of in *. rewrite S, E. apply True_so_far.
  Qed.

  Lemma propagates_sound v premises : forall assumed, propagates assumed premises = true ->
    (forall c, In c premises -> valid M c) -> (forall key, falsifies M v (under assumed key)) -> False.
  Proof.
    induction premises as [|c premises IH]; cbn [propagates]; intros assumed H V A; [easy|].
    set (open := filter _ c) in H.
    assert (~ falsifies M v open) as Open.
    { intros F. apply (V c (or_introl eq_refl) v). intros l ?.
      destruct (mem l (under assumed (literal_key l))) eqn:E; [reflect; eapply A; eauto|].
      apply F, filter_In. now rewrite E. }
    destruct open as [|l rest]; [now apply Open|]. apply andb_prop in H as [Same H].
    apply (IH _ H); [auto with datatypes|]. intros key k [[= _ <-]|]%in_file; [|eapply A; eauto].
    intros Hl%signed_negb. apply Open. intros k [<-|<-%(all_in Same)%equal_eq]; exact Hl.
  Qed.

  Lemma infer_sound rule premises c : infer st rule premises c = true -> valid M c.
  Proof.
    unfold infer. intros ? v F. crack. eapply (propagates_sound v); [eassumption| |].
    - intros d (p & <- & Hp)%in_map_iff. destruct (traverse_in _ _ _ _ Heqo Hp) as (? & _ & E).
      unfold premise_of in E. crack. eapply valid_subst, clause_at_valid; eauto.
    - intros key k []%in_bag_by. auto.
  Qed.

  Lemma item_injective (l : list N) x y : NoDup l -> is_some (item l x) = true -> is_some (item l y) = true ->
    or_else 0 (item l x) = or_else 0 (item l y) -> x = y.
  Proof.
    rewrite !item_nth. intros H. destruct (nth_error l (N.to_nat x)) eqn:X, (nth_error l (N.to_nat y)) eqn:Y; try easy.
    cbn. intros _ _ ->. apply N2Nat.inj, (proj1 (NoDup_nth_error l) H); [apply nth_error_Some|]; congruence.
  Qed.

  (** The private variables take the values that make the part false; the rest does not see them. *)
  Lemma separation_sound (rho : N -> N) from k p :
    let r := fun x => Var (rho x) in
    let rest := minus from (subst_clause r k) in
    let private := minus (clause_variables k) (atom_variables p) in
    valid M from -> origin_true M (Names k p) ->
    (forall x y, In x (clause_variables k) -> In y (clause_variables k) -> rho x = rho y -> x = y) ->
    (forall x, In x private -> ~ In (rho x) (clause_variables rest)) ->
    valid M (neg (subst_atom r p) :: rest).
  Proof.
    intros r rest private V O Injective Apart w [Hp%NNPP F]%falsifies_cons.
    destruct (O (fun x => w (rho x))) as (v & Same & Fk).
    { unfold atom_true in *. cbn in Hp. now rewrite (evals_subst M w r (fun x => w (rho x))) in Hp. }
    set (u := fun z => match find (fun x => rho x =? z) private with Some x => v x | None => w z end).
    assert (falsifies M u (subst_clause r k)) as Fpart.
    { revert Fk. apply falsifies_subst. intros x Hx. unfold u. cbn. destruct (find _ _) as [y|] eqn:E.
      - apply find_some in E as [[]%in_minus ?]. reflect. f_equal. auto.
      - symmetry. apply Same, NNPP. intros ?. eapply find_none in E; [|apply in_minus; eauto].
        now rewrite N.eqb_refl in E. }
    assert (falsifies M u rest) as Frest.
    { revert F. apply falsifies_local. intros z ?. unfold u. destruct (find _ _) as [y|] eqn:E; [|easy].
      apply find_some in E as [?%Apart ?]. reflect. now subst. }
    apply (V u). intros l ?. destruct (classic (In l (subst_clause r k))); [auto|now apply Frest, in_minus].
  Qed.

  Lemma sep_sound kind premise sub renaming c sy e :
    sep st kind premise sub renaming c = Some (sy, e) -> sy = known_symbols st /\ effect_true P M e.
  Proof.
    unfold sep. destruct (clause_at st premise) as [from|] eqn:From; [|easy].
    destruct (get _ sub) as [[? [|k p|]]|] eqn:Sub; try easy.
    destruct (_ && _) eqn:E; [|easy]. intros [= <- <-]. repeat split.
    repeat apply andb_prop in E as [E ?]. eapply valid_incl; [eapply same_set_incl; eassumption|].
    apply (separation_sound (fun x => or_else 0 (item renaming x))).
    - eauto using clause_at_valid.
    - eapply conclusions_true; eauto.
    - intros x y ? ?. apply item_injective; [now apply distinct_NoDup|..];
        apply (all_in (f := fun x => is_some (item renaming x)) H4), in_or_app; auto.
    - intros x ? ?. apply negb_true_iff, not_true_iff_false in H2. apply H2, meets_true.
      eexists. split; [apply in_map|]; eassumption.
  Qed.

  (** * Ground instances *)

  Definition row_valuation (row : list N) : N -> D := fun x => constant M (or_else 0 (item row x)).

  Lemma ground_term_eval row t : forall c, ground_term st row t = Some c -> eval M (row_valuation row) t = constant M c.
  Proof.
    induction t using term_induction; cbn; intros k E; crack.
    - unfold row_valuation. now rewrite E.
    - easy.
    - erewrite <- witnesses_true by eauto. f_equal. eapply traverse_map; eauto.
  Qed.

  Lemma ground_terms_eval row ts cs : traverse (ground_term st row) ts = Some cs ->
    map (eval M (row_valuation row)) ts = map (constant M) cs.
  Proof. intros. eapply traverse_map; eauto using ground_term_eval. Qed.

  Lemma instance_within_sound s row c otherwise :
    instance_within cx st s row c otherwise = true -> facts_true M s -> valid M c ->
    ~ forall l cs, otherwise l cs = true ->
      map (eval M (row_valuation row)) (arguments (atom_of l)) = map (constant M) cs ->
        ~ literal_true M (row_valuation row) l.
  Proof.
    intros H Facts V Others. apply (V (row_valuation row)). intros l K%(all_in H). crack.
    apply ground_terms_eval in Heqo. apply orb_prop in K as [[S%negb_true_iff K]%andb_prop|]; [|eauto].
    unfold literal_true, atom_true, predicate_of in *. rewrite S, Heqo. intros Hn. apply Hn.
    apply orb_prop in K as [[->%N.eqb_eq| ->%N.eqb_eq]%orb_prop|]; auto; apply True_so_far.
  Qed.

  Lemma ground_rows_sound c head rs : valid M c -> is_positive head = true ->
    forall s s', ground_rows cx st c head rs s = Some s' -> facts_true M s -> facts_true M s'.
  Proof.
    intros V S. induction rs as [|row rs IH]; cbn [ground_rows]; intros s s' E Facts; crack; auto.
    apply (IH _ _ E). intros p cs [[= -> ->]|]%has_insert; auto. apply NNPP. intros Hn.
    eapply instance_within_sound; eauto. intros k cs ->%equal_eq _.
    unfold literal_true, atom_true. now rewrite S, (ground_terms_eval _ _ _ Heqo).
  Qed.

  Lemma ground_sound premise r sy e :
    ground cx st premise r = Some (sy, e) -> sy = known_symbols st /\ effect_true P M e.
  Proof.
    unfold ground. intros. crack. split; [easy|].
    eapply ground_rows_sound; eauto using clause_at_valid, established_true.
  Qed.

  Lemma instance_sound premise row c : instance cx st premise row c = true -> valid M c.
  Proof.
    unfold instance. intros ? v F. crack.
    eapply instance_within_sound; eauto using clause_at_valid, established_true.
    intros l cs K%mem_true%F E. unfold literal_true, atom_true in *. cbn in K. now rewrite E; rewrite map_map in K.
  Qed.
End Inferences.
