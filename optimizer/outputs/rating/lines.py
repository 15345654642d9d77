"""The lines of the sheet's tables: label, the standard's symbol in ASCII, and the record's key."""

from typing import NamedTuple


class Line(NamedTuple):
    label: str
    symbol: str
    key: str
    decimals: int | None = None  # None: five digits
    scale: float = 1  # from the record's unit to the label's


GEAR = (
    Line("teeth", "z", "teeth"),
    Line("profile shift", "x", "shift", 4),
    Line("module, mm", "m_n", "module_mm", 3),
    Line("face width, mm", "b", "face_width_mm", 3),
    Line("reference circle, mm", "d", "reference_diameter_mm", 3),
    Line("base circle, mm", "d_b", "base_diameter_mm", 3),
    Line("tip circle, mm", "d_a", "tip_diameter_mm", 3),
    Line("root circle, mm", "d_f", "root_diameter_mm", 3),
    Line("tip thickness, mm", "s_an", "tip_thickness_mm", 3),
    Line("virtual teeth", "z_n", "virtual_teeth", 3),
    Line("rack addendum", "h_aP*", "rack_addendum", 3),
    Line("rack dedendum", "h_fP*", "rack_dedendum", 3),
    Line("rack root radius", "rho_fP*", "rack_root_radius", 3),
    Line("cutter tip radius", "rho_a0*", "cutter_tip_radius", 3),
    Line("cutter teeth", "z_0", "cutter_teeth"),
    Line("flank roughness, um", "Rz", "flank_roughness_um", 1),
    Line("root roughness, um", "Rz", "root_roughness_um", 1),
    Line("flank limit, MPa", "sigma_Hlim", "contact_limit_mpa", 1),
    Line("root limit, MPa", "sigma_Flim", "bending_limit_mpa", 1),
)

MESH = {
    "Geometry": (
        Line("transverse angle, deg", "alpha_t", "transverse_pressure_angle_deg", 3),
        Line("working angle, deg", "alpha_wt", "working_pressure_angle_deg", 3),
        Line("contact ratio", "eps_alpha", "contact_ratio", 3),
        Line("overlap ratio", "eps_beta", "overlap_ratio", 3),
        Line("tip clearance, mm", "c", "tip_clearance_mm", 3),
        Line("specific sliding at root", "zeta_f", "specific_sliding", 3),
        Line("pitch tolerance, um", "f_pt", "pitch_tolerance_um", 1),
        Line("form tolerance, um", "f_falpha", "profile_form_tolerance_um", 1),
        Line("helix tolerance, um", "f_Hbeta", "helix_slope_tolerance_um", 1),
    ),
    "Load on one mesh": (
        Line("most damaging row", "", "spectrum_row"),
        Line("tangential force, N", "F_t", "tangential_force_n"),
        Line("radial force, N", "F_rw", "radial_force_n"),
        Line("axial force, N", "F_a", "axial_force_n"),
        Line("normal force, N", "F_bn", "normal_force_n"),
        Line("pitch-line speed, m/s", "v", "pitch_speed_m_per_s"),
        Line("load cycles, millions", "N_L", "load_cycles", scale=1e-6),
    ),
    "Load factors": (
        Line("gear blank", "C_R", "c_r", 3),
        Line("one pair, N/(mm um)", "c'", "single_stiffness_n_per_mm_um", 3),
        Line("whole mesh, N/(mm um)", "c_gammaalpha", "mesh_stiffness_n_per_mm_um", 3),
        Line("resonance ratio", "N", "resonance_ratio", 3),
        Line("misalignment, um", "F_betay", "misalignment_um", 1),
        Line("application", "K_A", "k_a", 3),
        Line("load sharing", "K_gamma", "k_gamma", 3),
        Line("dynamic", "K_v", "k_v", 3),
        Line("face load, flank", "K_Hbeta", "k_h_beta", 3),
        Line("face load, root", "K_Fbeta", "k_f_beta", 3),
        Line("transverse load, flank", "K_Halpha", "k_h_alpha", 3),
        Line("transverse load, root", "K_Falpha", "k_f_alpha", 3),
    ),
    "Pitting": (
        Line("zone", "Z_H", "z_h", 3),
        Line("elasticity, sqrt(MPa)", "Z_E", "z_e", 3),
        Line("contact ratio", "Z_eps", "z_epsilon", 3),
        Line("helix", "Z_beta", "z_beta", 3),
        Line("nominal stress, MPa", "sigma_H0", "sigma_h0_mpa", 2),
        Line("single contact", "Z_B, Z_D", "z_b_d", 3),
        Line("contact stress, MPa", "sigma_H", "sigma_h_mpa", 1),
        Line("lubricant", "Z_L", "z_l", 3),
        Line("speed", "Z_v", "z_v", 3),
        Line("roughness", "Z_R", "z_r", 3),
        Line("work hardening", "Z_W", "z_w", 3),
        Line("size", "Z_X", "z_x", 3),
        Line("life", "Z_NT", "z_nt", 3),
        Line("stress limit, MPa", "sigma_HG", "sigma_hg_mpa", 1),
        Line("safety", "S_H", "contact_safety", 3),
    ),
    "Tooth root": (
        Line("root thickness, mm", "s_Fn", "root_thickness_mm", 3),
        Line("bending arm, mm", "h_Fe", "bending_arm_mm", 3),
        Line("fillet radius, mm", "rho_F", "fillet_radius_mm", 3),
        Line("load angle, deg", "alpha_Fen", "load_angle_deg", 2),
        Line("notch parameter", "q_s", "q_s", 3),
        Line("form", "Y_F", "y_f", 3),
        Line("stress correction", "Y_S", "y_s", 3),
        Line("helix", "Y_beta", "y_beta", 3),
        Line("rim", "Y_B", "y_b", 3),
        Line("deep tooth", "Y_DT", "y_dt", 3),
        Line("nominal stress, MPa", "sigma_F0", "sigma_f0_mpa", 2),
        Line("root stress, MPa", "sigma_F", "sigma_f_mpa", 1),
        Line("test gear", "Y_ST", "y_st", 3),
        Line("notch sensitivity", "Y_deltarelT", "y_delta_rel_t", 3),
        Line("surface", "Y_RrelT", "y_r_rel_t", 3),
        Line("size", "Y_X", "y_x", 3),
        Line("reversed bending", "Y_M", "y_m", 3),
        Line("life", "Y_NT", "y_nt", 3),
        Line("stress limit, MPa", "sigma_FG", "sigma_fg_mpa", 1),
        Line("safety", "S_F", "bending_safety", 3),
    ),
    "Static strength at the peak, without K_A": (
        Line("tangential force, N", "F_t", "peak_tangential_force_n"),
        Line("contact stress, MPa", "sigma_H", "peak_sigma_h_mpa", 1),
        Line("flank limit, MPa", "sigma_HG", "static_sigma_hg_mpa", 1),
        Line("flank safety", "S_H", "static_contact_safety", 3),
        Line("root stress, MPa", "sigma_F", "peak_sigma_f_mpa", 1),
        Line("root limit, MPa", "sigma_FG", "static_sigma_fg_mpa", 1),
        Line("root safety", "S_F", "static_bending_safety", 3),
    ),
    "Losses at the nominal load": (
        Line("loss factor", "H_V", "loss_factor", 4),
        Line("mean friction", "mu_m", "friction", 4),
        Line("power in one mesh, W", "P", "power_kw", scale=1000),
        Line("loss in one mesh, W", "P_VZ", "loss_kw", scale=1000),
        Line("loss in all, W", "", "total_loss_kw", scale=1000),
    ),
}

BEARING = (
    Line("equivalent radial load, N", "P", "load_n"),
    Line("speed on the carrier, rpm", "n", "speed_rpm"),
    Line("revolutions, millions", "L_10", "revolutions", scale=1e-6),
    Line("dynamic capacity needed, N", "C", "needed_capacity_n"),
    Line("largest outer diameter, mm", "D", "largest_outer_diameter_mm", 2),
    Line("capacity that fits (estimate), N", "", "fitting_capacity_n"),
    Line("loss, W", "", "loss_kw", scale=1000),
)

TRAIN = (
    Line("reduced inertia, kg m2", "", "inertia_kg_m2"),
    Line("mass, kg", "", "mass_kg"),
    Line("efficiency, %", "", "efficiency", 3, scale=100),
    Line("first natural frequency, Hz", "", "frequency_hz"),
    Line("ratio", "", "ratio"),
    Line("input torque, N m", "", "input_torque_nm"),
    Line("output torque, N m", "", "output_torque_nm"),
    Line("  turning with the input, N m", "", "output1_torque_nm"),
    Line("  turning against it, N m", "", "output2_torque_nm"),
    Line("  imbalance, %", "", "torque_imbalance", 2, scale=100),
    Line("input power, W", "", "input_power_kw", scale=1000),
    Line("loss in meshes, W", "", "mesh_loss_kw", scale=1000),
    Line("loss in planet bearings, W", "", "bearing_loss_kw", scale=1000),
    Line("reverse efficiency, %", "", "reverse_efficiency", 3, scale=100),
    Line("mass of the gears alone, kg", "", "gear_mass_kg"),
    Line("outer diameter, mm", "", "outer_diameter_mm"),
    Line("length of the gears, mm", "", "length_mm"),
    Line("resonance margin, %", "", "resonance_margin", 1, scale=100),
    Line("least safety against pitting", "", "contact_safety", 3),
    Line("least safety of a root", "", "bending_safety", 3),
)
