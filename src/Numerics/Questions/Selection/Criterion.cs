namespace Influence.Numerics.Selection;

/// <summary>What chooses the best model.</summary>
public enum Criterion
{
    /// <summary>Schwarz's Bayesian information criterion.</summary>
    Bic,

    /// <summary>Akaike's information criterion.</summary>
    Aic,

    /// <summary>Mallows' Cp.</summary>
    Cp,

    /// <summary>The residual mean square, which orders models as adjusted R² does.</summary>
    Rms,

    /// <summary>AIC corrected for small samples (Hurvich and Tsai 1989).</summary>
    Aicc,

    /// <summary>Adjusted R², of which the highest is best.</summary>
    Adjr2,

    /// <summary>The extended BIC with γ = 1 (Chen and Chen 2008), for many candidates on few rows.</summary>
    Ebic,
}
