(** The rules that may introduce symbols: each can give them a meaning that makes it true. *)

From Coq Require Import ClassicalEpsilon.
From GQ Require Export Intended.

Section Introductions.
  Context {D : Type} (P : problem) (Base M : structure D) (st : state).
  Let cx := context_of P.
  Let sy := known_symbols st.
  Hypotheses (Ok : problem_ok P cx = true) (Model : is_model Base P) (Now : state_true P Base M st).

  Definition realisable (extended : symbols) (e : effect) : Prop :=
    grows sy extended /\ exists Fresh, forall K,
      agree sy M K -> agree_between sy extended Fresh K -> state_true P Base K st -> effect_true P K e.

  Lemma realisable_as_is e : (forall K, state_true P Base K st -> effect_true P K e) -> realisable sy e.
  Proof. split; [unfold grows; lia|]. exists M. auto. Qed.

  Lemma realisable_by_relation k (R : list D -> Prop) e :
    (forall K, agree sy M K -> relation K (count (preds sy)) = R -> state_true P Base K st -> effect_true P K e) ->
    realisable (with_predicate sy k) e.
  Proof.
    split; [unfold grows; cbn; lia|]. exists (Build_structure _ (constant M) (function M) (fun _ => R)).
    intros K ? (_ & _ & C). apply H, C; auto. cbn. lia.
  Qed.

  Definition by_position (ds : list D) : N -> D := fun x => nth (N.to_nat x) ds (constant M 0).

  Lemma by_position_below (v : N -> D) k x : x < k -> v x = by_position (map v (below k)) x.
  Proof.
    intros H. assert (size (map v (below k)) = k) as L by (unfold size, below; rewrite map_length, range_length; lia).
    pose proof (map_below (constant M 0) (map v (below k))) as E. rewrite L in E.
    symmetry. apply (ext_in_map E), in_below, H.
  Qed.

  Lemma body_by_position K d v : intended P Base K -> definition_ok P d ->
    holds K v (body d) <-> holds Base (by_position (map v (below (parameters d)))) (body d).
  Proof.
    intros [A _ _ _] Hd. eapply holds_agree; eauto. intros x ?%N.ltb_lt. now apply by_position_below.
  Qed.

  Lemma define_sound p k f extended e : define cx st p k f = Some (extended, e) -> realisable extended e.
  Proof.
    unfold define. intros. crack. reflect. subst.
    apply (realisable_by_relation k (fun ds => holds Base (by_position ds) f)).
    intros K _ R []. split; [easy|]. intros v. fold sy. rewrite R. symmetry. now apply body_by_position.
  Qed.

  Lemma traverse_variables ts ys : traverse variable_of ts = Some ys -> ts = map Var ys.
  Proof. intros. rewrite <- (map_id ts). eapply traverse_map; eauto. intros [] ? _ [=]. congruence. Qed.

  Lemma subquery_sound c extended e : subquery st c = Some (extended, e) -> realisable extended e.
  Proof.
    unfold subquery. destruct (rev c) as [|[sign [p ts]] before] eqn:Ec; [easy|].
    cbn [atom_of arguments predicate is_positive].
    apply (f_equal (@rev _)) in Ec. rewrite rev_involutive in Ec. cbn in Ec.
    destruct (traverse _ _) as [ys|] eqn:E; [|easy]. apply traverse_variables in E. intros. crack. reflect. subst.
    apply (realisable_by_relation _ (fun ds => exists v, map v ys = ds /\ falsifies M v (rev before))).
    intros K A R _. split.
    - intros v [F Hp%falsifies_one]%falsifies_app. apply Hp. unfold literal_true, atom_true. cbn. fold sy.
      rewrite R, evals_variables. exists v. split; [easy|]. eapply (falsifies_agree sy M K); eauto.
    - intros w. unfold atom_true, atom_variables. cbn. fold sy. rewrite R, evals_variables.
      intros (v & Same & F). exists v. split; [|eapply (falsifies_agree sy M K); eauto].
      intros y (? & (x & <- & ?)%in_map_iff & [<-|[]])%in_flat_map. now apply (ext_in_map Same).
  Qed.

  Lemma witness_sound c t extended e : witness st c t = Some (extended, e) -> realisable extended e.
  Proof.
    unfold witness. destruct (N.eqb_spec c (consts (known_symbols st))) as [->|]; [|easy].
    destruct t as [[| |f ts]|]; try easy; intros; crack; (split; [unfold grows, sy; cbn; lia|]).
    - exists (Build_structure _ (fun _ => eval M (constant M) (App f ts)) (function M) (relation M)).
      intros K A (C & _) _ ? ? [= -> ->]. rewrite C by (unfold sy; cbn; lia). cbn [constant].
      rewrite <- (eval_agree sy M K) by easy. cbn. f_equal. symmetry.
      eapply traverse_map; eauto. intros [] ? _ [=]. now subst.
    - exists M. intros K _ _ []. easy.
  Qed.

  (** * Trans *)

  Definition goal_true (K : structure D) (g : goal) : Prop := forall w, falsifies K w (prefix g) ->
    exists v, (forall x, In x (scope g) -> w x = v x) /\ goal_holds K g w v.

  Lemma statement_true K i g : goal_of cx (definitions st) (OfStatement i) = Some g -> intended P Base K ->
    goal_true K g.
  Proof.
    cbn [goal_of cx context_of statement_at]. rewrite get_table_of. intros ? [A _ _ _] w _. crack. exists w.
    split; [easy|].
    apply item_in in Heqo. apply andb_prop in Ok as [[[_ F]%andb_prop _]%andb_prop _].
    eapply (holds_agree _ _ _ A _ _ w w (all_in F _ Heqo)); auto. now apply Model.
  Qed.

  Lemma query_true K i j g : goal_of cx (definitions st) (OfQuery i j) = Some g -> intended P Base K -> goal_true K g.
  Proof.
    cbn [goal_of cx context_of query_at]. rewrite get_table_of. intros ? [A _ _ Ans] w F. crack. exists w.
    split; [easy|].
    apply falsifies_cons in F as [F _]. intros Hc. apply F, (Ans i q _ Heqo). exists c, w.
    apply item_in in Heqo, Heqo0. destruct (andb_prop _ _ (case_is_ok _ _ _ _ Ok Heqo Heqo0)) as [[_ T]%andb_prop C].
    repeat split; [easy| |now apply (holds_agree _ _ _ A _ _ w w C)].
    apply map_ext_in. intros [] Ht%(all_in T); try easy. symmetry. now apply A, named_in_signature, has_name_named.
  Qed.

  Lemma definer_true K sign p g :
    definer_goal (definitions st) sign p [] = Some g -> defined_exactly K (definitions st) -> goal_true K g.
  Proof.
    unfold definer_goal. cbn [is_nil]. intros ? X w F. crack. exists w. split; [easy|].
    apply falsifies_one in F. unfold literal_true, atom_true, goal_holds in *. cbn in *.
    rewrite signed_negb, evals_variables in F. apply NNPP in F. revert F. apply signed_iff. symmetry. now apply X.
  Qed.

  (** Values for [ys] that make the formula come out with its sign, if there are any. *)
  Definition chosen (ys : list N) (s : bool) (f : formula) (args : list D) : list D :=
    epsilon (inhabits []) (fun ds => length ds = length ys /\ signed s (holds Base (bind ys ds (by_position args)) f)).

  Lemma skolem_true K p d ys s f skolems : state_true P Base K st -> get (definitions st) p = Some d ->
    existential true (body d) = Some (ys, s, f) ->
    let xs := below (parameters d) in
    (forall w, length (chosen ys s f (map w xs)) = length ys -> map (eval K w) skolems = chosen ys s f (map w xs)) ->
    goal_true K (Build_goal [neg (atom_with p (map Var xs))] xs ys skolems s f).
  Proof.
    intros [I Oks X _ _ _ _ _] Hd Ex xs Values w F%falsifies_one%NNPP.
    unfold atom_true in F. cbn in F. rewrite evals_variables in F.
    apply (X _ _ _ Hd), body_by_position, (existential_holds Base true _ _ _ _ _ Ex) in F; eauto.
    apply (epsilon_spec (inhabits [])) in F as [L F]. exists (by_position (map w xs)). split.
    - intros x ?%in_below. now apply by_position_below.
    - unfold goal_holds. cbn. rewrite Values by exact L. revert F. apply signed_iff.
      destruct (existential_ok _ _ _ _ _ _ Ex _ (Oks _ _ Hd)). eapply holds_agree; eauto. apply I.
  Qed.

  Lemma unfold_realisable p skolems extended g :
    skolemise (definitions st) sy (Unfold p skolems) = Some extended ->
    definer_goal (definitions st) true p skolems = Some g ->
    grows sy extended /\ exists Fresh, forall K, agree_between sy extended Fresh K ->
      state_true P Base K st -> goal_true K g.
  Proof.
    cbn [skolemise]. intros S G. split.
    { unfold grows. crack; rewrite ?count_functions; cbn; lia. }
    destruct (is_nil skolems) eqn:Nil.
    { destruct skolems; [|easy]. exists M. intros K _ []. eapply definer_true; eauto. }
    unfold definer_goal in G. rewrite Nil in G. destruct (get _ p) as [d|] eqn:Hd; [|easy].
    destruct (existential _ _) as [[[ys s] f]|] eqn:Ex; [|easy].
    destruct (_ && _) eqn:L; [|easy]. apply andb_prop in L as [L%Nat.eqb_eq _]. injection G as <-.
    exists (Build_structure _ (fun c => by_position (chosen ys s f []) (c - consts sy))
      (fun k args => by_position (chosen ys s f args) (k - count (funcs sy))) (relation M)).
    intros K (C & F & _) T. eapply skolem_true; eauto. intros w Lw.
    destruct (N.eqb_spec (parameters d) 0) as [Z|_]; destruct (_ == _) eqn:E in S; try easy;
      injection S as <-; apply equal_eq in E; rewrite E, map_map, L, <- Lw;
      apply (map_range (constant M 0)); intros i Hi; cbn [eval].
    - rewrite C by (cbn; unfold size; lia). rewrite Z. cbn. unfold by_position. f_equal. lia.
    - rewrite F by (rewrite count_functions; unfold size; rewrite map_length; lia).
      rewrite evals_variables. cbn. unfold by_position. f_equal. lia.
  Qed.

  Lemma trans_sound s plan extended e : trans cx st s plan = Some (extended, e) -> realisable extended e.
  Proof.
    unfold trans. destruct (skolemise _ _ _) as [sy'|] eqn:S; [|easy].
    destruct (translate _ _ _ _) as [t|] eqn:T; [|easy]. intros [= <- <-].
    apply translate_inverse in T as (g & G & R & _).
    assert (forall K, state_true P Base K st -> goal_true K g -> effect_true P K (Translates t)) as Run.
    { intros K [] ?. cbn. eapply run_sound; eauto. }
    destruct s.
    3: { destruct (unfold_realisable _ _ _ _ S G) as (? & Fresh & ?). split; eauto. }
    all: injection S as <-; apply realisable_as_is; intros K T; apply Run; [easy|]; destruct T;
      eauto using statement_true, query_true, definer_true.
  Qed.
End Introductions.
