(** If everything is translated, the input clauses imply the statements, and that the tuples that
    hold for a query are in its answer predicate. *)

From GQ Require Export Soundness.

Definition included (a b : table definition) : Prop := forall p d, get a p = Some d -> get b p = Some d.

(** Every translation came from Trans, under some of the present definitions. *)
Definition genuine (cx : context) (st : state) : Prop := forall t, In t (translations st) ->
  exists earlier s plan, included earlier (definitions st) /\ translate cx earlier s plan = Some t.

Lemma step_genuine cx st id s st' : next_state cx st id s = Some st' -> genuine cx st -> genuine cx st'.
Proof.
  unfold next_state. destruct (apply_rule cx st s) as [[sy e]|] eqn:E; [|easy]. intros ? G. crack. clear Heqb.
  destruct s; cbn [apply_rule] in E; unfold define, Rules.trans, plain, Rules.subquery, sep, witness, ground in E;
    crack; destruct st; try exact G; unfold genuine in *; cbn in *.
  - intros t (earlier & s & plan & I & ?)%G. exists earlier, s, plan. split; [|easy].
    intros p d K%I. rewrite get_put. destruct (N.eqb_spec p definer) as [->|]; [|easy]. now rewrite K in *.
  - intros ? [<-|]; [|auto]. now exists definitions, s, plan.
Qed.

Lemma replay_genuine P cx ss st : replay cx (start P cx) 0 ss = inl st -> genuine cx st.
Proof. intros E. now apply (replay_invariant cx _ (step_genuine cx) _ _ _ _ E). Qed.

Lemma inputs_in_class cx st c : genuine cx st -> In c (input_clauses_of st) -> in_class c = true.
Proof.
  intros G (t & (? & ? & ? & _ & (? & _ & _ & _ & _ & H)%translate_inverse)%G & ?)%in_flat_map. eauto using all_in.
Qed.

Lemma variables_of_variables xs : flat_map variables (map Var xs) = xs.
Proof. induction xs; cbn; congruence. Qed.

Section Inputs.
  Context {D : Type} (M : structure D) (P : problem) (st : state).
  Let cx := context_of P.
  Hypothesis Genuine : genuine cx st.
  Hypothesis Translated : all_translated P st = true.
  Hypothesis Dom : forall x, relation M (dom cx) [x].
  Hypothesis Valid : forall c, In c (input_clauses_of st) -> valid M c.

  Definition translated (s : subject) : Prop :=
    exists t, In t (translations st) /\ subject_key (subject_of t) = subject_key s.

  Lemma has_translated s :
    has (set_of (map (fun t => subject_key (subject_of t)) (translations st))) (subject_key s) = true -> translated s.
  Proof. intros (t & ? & ?)%has_set_of%in_map_iff. now exists t. Qed.

  Lemma goal_scoped earlier s g : goal_of cx earlier s = Some g ->
    incl (clause_variables (prefix g)) (scope g) /\ incl (flat_map variables (skolem_terms g)) (scope g).
  Proof.
    destruct s; cbn [goal_of]; unfold definer_goal; intros; crack; reflect; (split; [|easy]);
      cbn [prefix scope clause_variables flat_map]; unfold atom_variables; cbn [atom_of arguments];
      rewrite ?variables_of_variables, ?app_nil_r; try easy.
    apply incl_app; [easy|]. now intros x (? & (y & <- & ?)%in_map_iff & [<-|[]])%in_flat_map.
  Qed.

  (** A translated subject's goal holds, if the directions that it may rely on are respected. *)
  Lemma translated_holds s : translated s ->
    (forall r, translated (subject_for r) -> (forall sign p, direction_of s = Some (sign, p) -> snd r < p) ->
       respected M (definitions st) r) ->
    exists earlier s' g, included earlier (definitions st) /\ subject_key s' = subject_key s /\
      goal_of cx earlier s' = Some g /\ forall w, falsifies M w (prefix g) -> goal_holds M g w w.
  Proof.
    intros (t & Ht & Key) Respected.
    destruct (Genuine t Ht) as (earlier & ? & plan & I & (g & G & Run & <- & Descends & _)%translate_inverse).
    exists earlier, (subject_of t), g. repeat (split; [easy|]). intros w. destruct (goal_scoped _ _ _ G).
    eapply run_complete; eauto.
    - intros c ?. apply Valid, in_flat_map. eauto.
    - apply Forall_forall. intros r Hr d v ?%I. apply Respected; [| |easy].
      + apply andb_prop in Translated as [_ All]. apply has_translated, (all_in (all_in All t Ht) r Hr).
      + intros sign p E. destruct s, (subject_of t); try easy; injection E as _ <-; injection Key as ->;
          apply N.ltb_lt, (all_in Descends r Hr).
  Qed.

  Lemma definer_respected earlier sign p skolems g : included earlier (definitions st) ->
    definer_goal earlier sign p skolems = Some g -> (forall w, falsifies M w (prefix g) -> goal_holds M g w w) ->
    respected M (definitions st) (sign, p).
  Proof.
    unfold definer_goal. intros I G Holds d v Hd R. cbn [fst snd] in *.
    destruct (get earlier p) as [d'|] eqn:E; [|easy]. apply I in E. replace d' with d in * by congruence.
    assert (goal_holds M g v v) as K.
    { apply Holds. crack; apply falsifies_one; unfold literal_true, atom_true; cbn;
        rewrite signed_negb, evals_variables; tauto. }
    crack; [exact K|]. reflect. eapply existential_holds; [eassumption|]. eexists. split; [|exact K].
    now rewrite map_length.
  Qed.

  Lemma all_respected r : translated (subject_for r) -> respected M (definitions st) r.
  Proof.
    destruct r as [sign p]. revert sign. induction p as [p IH] using (well_founded_ind N.lt_wf_0). intros sign T.
    destruct (translated_holds _ T) as (earlier & s & g & I & Key & G & Holds).
    - intros [b q] ? Less. apply IH; [|easy]. apply (Less sign). now destruct sign.
    - destruct sign, s; try easy; injection Key as ->; eapply definer_respected; eauto.
  Qed.

  Lemma statements_hold f v : In f (statements P) -> holds M v f.
  Proof.
    intros [i Hi]%in_item. pose proof Translated as [[[_ All]%andb_prop _]%andb_prop _]%andb_prop.
    destruct (translated_holds (OfStatement i)) as (earlier & [] & g & _ & Key & G & Holds); try easy;
      [apply has_translated, (all_in All _ (in_numbered _ _ _ Hi))|auto using all_respected|].
    injection Key as ->. cbn in G. rewrite get_table_of, Hi in G. injection G as <-. now apply Holds.
  Qed.

  Lemma answers_recorded i q row : problem_ok P cx = true -> item (queries P) i = Some q ->
    (forall k, In k row -> relation M (named cx) [constant M k]) ->
    tuple_holds M q row -> relation M (ans cx i) (map (constant M) row).
  Proof.
    intros Ok Hi Named (c & v & Hc & Values & Condition). destruct (in_item _ _ Hc) as [j Hj].
    pose proof Translated as [[_ All]%andb_prop _]%andb_prop.
    destruct (translated_holds (OfQuery i j)) as (earlier & [] & g & _ & Key & G & Holds); try easy;
      [apply has_translated, (all_in (all_in All _ (in_numbered _ _ _ Hi)) _ (in_numbered _ _ _ Hj))
      |auto using all_respected|].
    injection Key as -> ->. cbn [goal_of cx context_of query_at] in G. rewrite get_table_of, Hi, Hj in G.
    injection G as <-.
    apply NNPP. intros No. apply (Holds v); [|easy]. apply falsifies_cons. split; [now rewrite <- Values in No|].
    apply (falsifies_guard M). intros x (t & Ht & Hx)%in_flat_map.
    destruct (andb_prop _ _ (case_is_ok _ _ _ _ Ok (item_in _ _ _ Hi) Hc)) as [[_ Shape]%andb_prop _].
    pose proof (all_in Shape t Ht). destruct t; try easy. destruct Hx as [->|[]].
    apply (in_map (eval M v)) in Ht. rewrite Values in Ht. apply in_map_iff in Ht as (k & E & ?). cbn in E.
    rewrite <- E. auto.
  Qed.
End Inputs.
